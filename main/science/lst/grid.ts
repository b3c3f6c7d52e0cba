import { SECONDS_PER_DAY, SIDEREAL_RATE, TURN } from '../constants.ts';
import { gather } from '../numerics/indices.ts';
import { wrapAngle } from '../numerics/vectors.ts';
import { timeAxis } from '../visibilities/axes.ts';
import type { Rows } from '../visibilities/metadata.ts';

export const SIDEREAL_DAY_SECONDS = SECONDS_PER_DAY / SIDEREAL_RATE;

/** Bins start at 0 h, and are widened until a whole number of them fills the sidereal day. */
export function binCountOf(binSeconds: number): number {
  return Math.max(1, Math.floor((SIDEREAL_DAY_SECONDS / binSeconds) * (1 + 1e-8)));
}

export function binOf(lst: number, binCount: number): number {
  return Math.floor((wrapAngle(lst) / TURN) * binCount) % binCount;
}

export const centreOf = (bin: number, binCount: number): number => (TURN * (bin + 0.5)) / binCount;

/** From the first end up to but not including the second, through 24 h if need be. */
export function isInLstRange(lst: number, [from, to]: [number, number]): boolean {
  if (Math.abs(to - from) >= TURN) return true;
  const [start, end] = [wrapAngle(from), wrapAngle(to)];
  return start <= end ? lst >= start && lst < end : lst >= start || lst < end;
}

/** The occupied bin that follows the longest run of empty ones, or `preferred` if none does better. */
export function firstBinOf(isOccupied: Uint8Array, preferred: number): number {
  const binCount = isOccupied.length;
  let [first, longest, gap] = [preferred, 0, 0];
  for (let step = 1; step <= binCount; step++) {
    const bin = (preferred + step) % binCount;
    if (!isOccupied[bin]) {
      gap++;
      continue;
    }
    if (gap > longest || (gap === longest && bin === preferred)) [first, longest] = [bin, gap];
    gap = 0;
  }
  return first;
}

/** A night runs from one local noon to the next, and is named by the Julian day of the first. */
export const nightAt = (jd: number, longitude: number): number =>
  Math.floor(jd + wrapAngle(longitude + TURN / 2) / TURN - 0.5);

/** The distinct times of a dataset, ascending. */
export interface Integrations {
  timeJd: Float64Array;
  lst: Float64Array;
}

export function integrationsOf(rows: Rows): Integrations & { ofRow: Int32Array } {
  const { values: timeJd, ofRow } = timeAxis(rows);
  const rowOfTime = new Int32Array(timeJd.length);
  for (let row = 0; row < ofRow.length; row++) rowOfTime[ofRow[row]] = row;
  return { timeJd, lst: gather(rows.lst, rowOfTime), ofRow };
}
