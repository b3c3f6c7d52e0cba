import type { Run } from '../../../main/workbench/api/types.ts';
import { duration } from '../../notation/quantities.ts';

export const formatMoment = (iso: string): string => iso.slice(0, 19).replace('T', ' ');

export function timeTaken({ startedAt, endedAt }: Run): string | undefined {
  if (!endedAt) return undefined;
  return duration.format((Date.parse(endedAt) - Date.parse(startedAt)) / 1000, 2);
}
