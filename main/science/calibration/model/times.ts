import { SECONDS_PER_DAY, TURN } from '../../constants.ts';
import type { SolutionTimes } from '../../gains/metadata.ts';
import { firstPassing } from '../../numerics/bisection.ts';
import { median } from '../../numerics/medians.ts';
import { range } from '../../numerics/indices.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { wrapAngle } from '../../numerics/vectors.ts';
import { timeAxis } from '../../visibilities/axes.ts';
import type { Rows } from '../../visibilities/metadata.ts';

/** Radians of sidereal time in a second. */
export const SIDEREAL_RATE = (1.002_737_909 * TURN) / SECONDS_PER_DAY;

export type TimeColumns = Pick<Rows, 'timeJd' | 'lst' | 'integrationTime'>;

/** A dataset's distinct times, ascending, and the place of each row among them. */
export interface Integrations extends SolutionTimes {
  ofRow: Int32Array;
}

export function integrationsOf(rows: TimeColumns): Integrations {
  const { values: timeJd, ofRow } = timeAxis(rows);
  const [lst, integrationTime] = [0, 1].map(() => new Float64Array(timeJd.length));
  ofRow.forEach((time, row) => {
    lst[time] = rows.lst[row];
    integrationTime[time] = Math.max(integrationTime[time], rows.integrationTime[row]);
  });
  return { timeJd, lst, integrationTime, ofRow };
}

/** The usual seconds from one integration to the next, or the length of a lone one. */
export function cadenceOf({ timeJd, integrationTime }: TimeColumns): number {
  if (timeJd.length < 2) return integrationTime[0];
  return SECONDS_PER_DAY * median(timeJd.subarray(1).map((jd, time) => jd - timeJd[time]));
}

/**
 * For each of the data's integrations, the model's nearest in LST, or −1 if that is out of reach.
 *
 * @param reachSeconds by default as far as the two overlap, the model's being stretched to meet
 *   their neighbours
 */
export function nearestInLst(
  data: TimeColumns,
  model: TimeColumns,
  reachSeconds?: number,
): Int32Array {
  const lsts = model.lst.map(wrapAngle);
  const order = range(0, lsts.length).sort((a, b) => lsts[a] - lsts[b]);
  const cadence = cadenceOf(model);
  return Int32Array.from(data.lst, (lst, time) => {
    const above = firstPassing(order.length, (place) => lsts[order[place]] >= wrapAngle(lst));
    const [low, high] = [above + order.length - 1, above].map((at) => order[at % order.length]);
    const miss = (other: number): number => Math.abs(nearestTurn(lst - lsts[other]));
    const nearest = miss(low) <= miss(high) ? low : high;
    const length = Math.max(cadence, model.integrationTime[nearest]);
    const reach = reachSeconds ?? (length + data.integrationTime[time]) / 2;
    return miss(nearest) <= reach * SIDEREAL_RATE ? nearest : -1;
  });
}

/** The shortest arc that holds every LST, from its start to its end, which may be past the wrap. */
export function lstSpan(lsts: ArrayLike<number>): [start: number, end: number] {
  const sorted = Float64Array.from(lsts, wrapAngle).sort();
  const gaps = sorted.map((lst, place) => wrapAngle(lst - (sorted.at(place - 1) ?? lst)));
  const first = gaps.reduce((widest, gap, place) => (gap > gaps[widest] ? place : widest), 0);
  return [sorted[first], sorted.at(first - 1) ?? NaN];
}
