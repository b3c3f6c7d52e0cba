import { flagging } from '../../../native/flagging.ts';
import type { Plane, PlaneShape } from './plane.ts';

/** A window of 2 × half + 1 samples each way. */
export interface MedianWindow {
  halfTimes: number;
  halfChannels: number;
}

/** The median of χ² with one degree of freedom, rounded as hera_qm has it. */
const MEDIAN_SQUARE = 0.456;

/** The upper median of the other samples in each window. Edges are mirrored and NaN is left out. */
export function neighbourMedians(
  values: Float64Array,
  { timeCount, channelCount }: PlaneShape,
  { halfTimes, halfChannels }: MedianWindow,
): Float64Array {
  const medians = new Float64Array(values.length);
  const halves = [Math.min(halfTimes, timeCount), Math.min(halfChannels, channelCount)];
  flagging().neighbourMedians(values, channelCount, halves[0], halves[1], medians);
  return medians;
}

function residualsOf(values: Float64Array, shape: PlaneShape, window: MedianWindow): Float64Array {
  const residuals = neighbourMedians(values, shape, window);
  for (let at = 0; at < values.length; at++) residuals[at] = values[at] - residuals[at];
  return residuals;
}

/**
 * z = r / √(median|r|² / 0.456), where r = d − median(d), taken part by part if d is complex.
 * A sample that equals its neighbours' median scores zero even where they have no scatter.
 */
export function medianZScores(plane: Plane, window: MedianWindow): Plane {
  const values = residualsOf(plane.values, plane, window);
  const imaginary = plane.imaginary && residualsOf(plane.imaginary, plane, window);
  const squares = new Float64Array(values.length);
  for (let at = 0; at < squares.length; at++) {
    squares[at] = values[at] ** 2 + (imaginary ? imaginary[at] ** 2 : 0);
  }
  const typical = neighbourMedians(squares, plane, window);
  for (let at = 0; at < squares.length; at++) {
    const sigma = Math.sqrt(typical[at] / MEDIAN_SQUARE);
    if (values[at] !== 0) values[at] /= sigma;
    if (imaginary && imaginary[at] !== 0) imaginary[at] /= sigma;
  }
  return { timeCount: plane.timeCount, channelCount: plane.channelCount, values, imaginary };
}
