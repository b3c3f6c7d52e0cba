import { duration } from '../../notation/quantities.ts';

export const formatMoment = (iso: string): string => iso.slice(0, 19).replace('T', ' ');

interface Times {
  startedAt: string;
  endedAt?: string | null;
}

export function timeTaken({ startedAt, endedAt }: Times): string | undefined {
  if (!endedAt) return undefined;
  return duration.format((Date.parse(endedAt) - Date.parse(startedAt)) / 1000, 2);
}
