import { firstPassing } from '../numerics/bisection.ts';
import { type Indices, indicesWhere } from '../numerics/indices.ts';

export const FREQUENCY_INTERPOLATIONS = ['nearest', 'linear', 'quadratic', 'cubic'] as const;
export type FrequencyInterpolation = (typeof FREQUENCY_INTERPOLATIONS)[number];

export const FREQUENCY_DEGREES = { nearest: 0, linear: 1, quadratic: 2, cubic: 3 } as const;

/** The least and the greatest. */
export type Interval = [number, number];

/** A point's pull on a cubic spline falls by 2 + √3 at each step, and so to 1e-10 in this many. */
const SPLINE_REACH = 18;

/** Which of a file's ascending frequencies have a say in a band. */
export function channelsNeeded(
  available: Float64Array,
  interpolation: FrequencyInterpolation,
  [low, high]: Interval = [0, Infinity],
): Indices {
  const reach = FREQUENCY_DEGREES[interpolation] < 2 ? 1 : SPLINE_REACH;
  const first = firstPassing(available.length, (channel) => available[channel] >= low);
  const end = firstPassing(available.length, (channel) => available[channel] > high);
  return indicesWhere(
    available.length,
    (channel) => channel >= first - reach && channel < end + reach,
  );
}
