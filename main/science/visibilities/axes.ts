import { isoFromJd, TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import type { Rows } from './metadata.ts';

export type Baseline = [antenna1: number, antenna2: number];

/** Antenna numbers stay below this, so that a pair fits one exact number. */
export const ANTENNA_NUMBER_LIMIT = 2 ** 26;

/** Frequencies and widths closer than this, in Hz, are equal. */
export const FREQUENCY_TOLERANCE = 1e-3;

/** A number that identifies an ordered pair of antennas, and sorts as the pair does. */
export function baselineKey(antenna1: number, antenna2: number): number {
  return antenna1 * ANTENNA_NUMBER_LIMIT + antenna2;
}

/** The distinct values along one axis, ascending, and the place of each row among them. */
export interface Axis<Values> {
  values: Values;
  ofRow: Int32Array;
}

/** The distinct values. Those within the tolerance of one another count as the least. */
export function valueAxis(column: Float64Array, tolerance: number): Axis<Float64Array> {
  const places = new Map<number, number>();
  for (let row = 0; row < column.length; row++) {
    if (row === 0 || column[row] !== column[row - 1]) places.set(column[row], 0);
  }
  const values: number[] = [];
  for (const value of Float64Array.from(places.keys()).sort()) {
    if (!(value - values[values.length - 1] <= tolerance)) values.push(value);
    places.set(value, values.length - 1);
  }
  const ofRow = new Int32Array(column.length);
  for (let row = 0; row < ofRow.length; row++) {
    const repeats = row > 0 && column[row] === column[row - 1];
    ofRow[row] = repeats ? ofRow[row - 1] : (places.get(column[row]) ?? 0);
  }
  return { values: Float64Array.from(values), ofRow };
}

/** The distinct times. Those within the tolerance of one another count as the earliest. */
export function timeAxis(
  { timeJd }: Pick<Rows, 'timeJd'>,
  toleranceDays = TIME_TOLERANCE_DAYS,
): Axis<Float64Array> {
  return valueAxis(timeJd, toleranceDays);
}

type Pairs = Pick<Rows, 'antenna1' | 'antenna2'>;

/** The usual case, which needs no look-up: every time repeats one ascending list of baselines. */
function repeatingBaselines({ antenna1, antenna2 }: Pairs): Axis<Baseline[]> | undefined {
  const keyAt = (row: number): number => baselineKey(antenna1[row], antenna2[row]);
  let count = Math.min(1, antenna1.length);
  while (count < antenna1.length && keyAt(count) > keyAt(count - 1)) count++;
  const ofRow = new Int32Array(antenna1.length);
  for (let row = 0, place = 0; row < ofRow.length; row++) {
    if (antenna1[row] !== antenna1[place] || antenna2[row] !== antenna2[place]) return undefined;
    ofRow[row] = place;
    if (++place === count) place = 0;
  }
  const values: Baseline[] = [];
  for (let row = 0; row < count; row++) values.push([antenna1[row], antenna2[row]]);
  return { values, ofRow };
}

export function baselineAxis(rows: Pairs): Axis<Baseline[]> {
  return repeatingBaselines(rows) ?? scatteredBaselines(rows);
}

function scatteredBaselines(rows: Pairs): Axis<Baseline[]> {
  const { antenna1, antenna2 } = rows;
  const keys: number[] = [];
  const firstRows: number[] = [];
  const places = new Map<number, number>();
  const ofRow = new Int32Array(antenna1.length);
  for (let row = 0, place = -1; row < ofRow.length; row++) {
    const key = baselineKey(antenna1[row], antenna2[row]);
    // Each time usually repeats the baselines of the last, in order, which saves the look-up.
    place =
      place + 1 < keys.length && keys[place + 1] === key ? place + 1 : (places.get(key) ?? -1);
    if (place < 0) {
      place = keys.push(key) - 1;
      places.set(key, place);
      firstRows.push(row);
    }
    ofRow[row] = place;
  }
  const rank = new Int32Array(keys.length);
  const values = Array.from(Float64Array.from(keys).sort(), (key, sorted): Baseline => {
    const place = places.get(key) ?? 0;
    rank[place] = sorted;
    return [antenna1[firstRows[place]], antenna2[firstRows[place]]];
  });
  for (let row = 0; row < ofRow.length; row++) ofRow[row] = rank[ofRow[row]];
  return { values, ofRow };
}

/** The numbers of the antennas that have data, ascending. */
export function antennasWithData(rows: Pairs): number[] {
  const numbers = new Set<number>();
  for (const column of [rows.antenna1, rows.antenna2]) {
    for (let row = 0; row < column.length; row++) {
      if (row === 0 || column[row] !== column[row - 1]) numbers.add(column[row]);
    }
  }
  return [...numbers].sort((a, b) => a - b);
}

export function describeRow({ antenna1, antenna2, timeJd }: Rows, row: number): string {
  return `baseline ${antenna1[row]}_${antenna2[row]} at ${isoFromJd(timeJd[row])}`;
}
