import { significant } from '../../notation/numbers.ts';
import type { Range } from '../../plots/scales.ts';
import type { Part } from './settings.ts';

export const PARTS: Part[] = ['amplitude', 'phase'];

export function formatPart(part: Part, value: number): string {
  if (Number.isNaN(value)) return 'flagged';
  return part === 'phase' ? `phase ${significant(value)}°` : `amplitude ${significant(value, 5)}`;
}

/** A whole turn, or from zero to a little over all but the highest 2 % of the amplitudes. */
export function rangeOfPart(part: Part, spectra: Float32Array[]): Range {
  if (part === 'phase') return [-180, 180];
  const sorted = Float32Array.from(spectra.flatMap((values) => [...values.filter(Boolean)])).sort();
  return [0, 1.2 * (sorted.at(Math.floor(0.98 * sorted.length)) ?? 1)];
}
