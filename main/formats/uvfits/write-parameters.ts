import { DEGREE, SPEED_OF_LIGHT } from '../../science/constants.ts';
import type { Rows } from '../../science/visibilities/metadata.ts';
import type { GroupParameter } from '../fits/groups.ts';
import { baselineEncoder } from './baselines.ts';

export interface WrittenParameter extends GroupParameter {
  /** The stored value. */
  of(row: number): number;
}

/** Past this, a 32-bit float skips whole numbers. */
const LARGEST_EXACT_SINGLE = 2 ** 24;

const whole = (name: string, of: (row: number) => number): WrittenParameter => ({
  name,
  scale: 1,
  zero: 0,
  of,
});

/** A value as its nearest 32-bit float, and what a reader must add to that. */
function inTwoParts(name: string, value: (row: number) => number, zero = 0): WrittenParameter[] {
  const coarse = (row: number): number => Math.fround(value(row) - zero);
  return [
    { name, scale: 1, zero, of: coarse },
    whole(name, (row) => value(row) - (zero + coarse(row))),
  ];
}

/**
 * The coarse uvw, the date and the baseline come first, where older readers look for them.
 *
 * @param sourceOffset added to each phase centre's id; undefined for a file with one source
 */
export function planParameters(
  rows: Rows,
  midnightJd: number,
  highestAntenna: number,
  sourceOffset?: number,
): WrittenParameter[] {
  const { antenna1, antenna2, phaseCentreId } = rows;
  const uvw = ['UU', 'VV', 'WW'].map((name, axis) =>
    inTwoParts(name, (row) => -rows.uvw[3 * row + axis] / SPEED_OF_LIGHT),
  );
  const antennaParameter: typeof inTwoParts = (name, number) =>
    highestAntenna > LARGEST_EXACT_SINGLE ? inTwoParts(name, number) : [whole(name, number)];
  const encode = baselineEncoder(highestAntenna);
  return [
    ...uvw.map(([coarse]) => coarse),
    ...inTwoParts('DATE', (row) => rows.timeJd[row], midnightJd),
    ...(encode ? [whole('BASELINE', (row) => encode(antenna1[row], antenna2[row]))] : []),
    ...(sourceOffset === undefined
      ? []
      : [whole('SOURCE', (row) => phaseCentreId[row] + sourceOffset)]),
    ...antennaParameter('ANTENNA1', (row) => antenna1[row]),
    ...antennaParameter('ANTENNA2', (row) => antenna2[row]),
    whole('SUBARRAY', () => 1),
    whole('INTTIM', (row) => rows.integrationTime[row]),
    ...uvw.map(([, fine]) => fine),
    ...inTwoParts('LST', (row) => rows.lst[row] / DEGREE),
  ];
}
