import { extent, type Indices } from './indices.ts';

/** Evenly spaced points that ascend from the least position. Some may be holes. */
export interface EvenGrid {
  /** The point on which each position lies. */
  places: Indices;
  step: number;
  length: number;
}

const MOST_POINTS = 2 ** 16;

/**
 * The grid that two or more distinct positions lie on, in any order, if there is one.
 *
 * @param slack how far a position may lie from its point, in steps
 */
export function evenGridOf(positions: Float64Array, slack = 0.02): EvenGrid | undefined {
  const sorted = positions.toSorted();
  const steps = sorted.subarray(1).map((position, last) => position - sorted[last]);
  const [least] = extent(steps);
  const stepCount = steps.reduce((count, step) => count + Math.round(step / least), 0);
  if (!(stepCount > 0 && stepCount < Math.max(MOST_POINTS, positions.length))) return undefined;
  const step = (sorted[steps.length] - sorted[0]) / stepCount;
  const exact = positions.map((position) => (position - sorted[0]) / step);
  const places = Int32Array.from(exact, Math.round);
  const isEven = exact.every((place, at) => Math.abs(place - places[at]) <= slack);
  return isEven ? { places, step, length: stepCount + 1 } : undefined;
}
