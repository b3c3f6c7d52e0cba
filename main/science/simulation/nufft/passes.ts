import { BatchTransform, type Term } from '../../numerics/nufft/batch.ts';
import { FallingChebyshev } from '../../numerics/nufft/expansion.ts';
import { PAIR_LANES } from '../../numerics/nufft/plan.ts';
import { PlaneTransform } from '../../numerics/nufft/transform.ts';
import type { Vector3 } from '../../numerics/vectors.ts';
import { scratch } from '../scratch.ts';
import type { Frame } from './frames.ts';
import type { SlicePlan } from './plan.ts';

/** Real weights of sources in some directions. */
export interface WeightedSky {
  /** [source][3] */
  directions: Float64Array;
  wavelength: number;
  /** [source][count] */
  weights: Float64Array;
  count: number;
}

/** Where the sources' e·ŝ lie, for an axis e. */
export interface Range {
  middle: number;
  half: number;
}

/** The plane transforms of a slice, for as many terms at a time as its plan has lanes. */
interface Passes {
  /**
   * Terms must come weight by weight, from the last order down.
   *
   * @returns [baseline][lane][real, imaginary]
   */
  run(terms: Term[]): Float64Array;
  release(): void;
}

/** Sets every `stride`th number of `target` to a source's (e·ŝ − middle) × factor. */
function place(
  directions: Float64Array,
  [x, y, z]: Vector3,
  middle: number,
  factor: number,
  target: Float64Array,
  stride: number,
): void {
  for (let at = 0, to = 0; at < directions.length; at += 3, to += stride) {
    const along = x * directions[at] + y * directions[at + 1] + z * directions[at + 2];
    target[to] = factor * (along - middle);
  }
}

function pointsOf(
  { axes }: Frame,
  ranges: Range[],
  { directions, wavelength }: WeightedSky,
): Float64Array {
  const points = scratch('nufft points', (2 * directions.length) / 3);
  for (const axis of [0, 1]) {
    place(directions, axes[axis], ranges[axis].middle, 1 / wavelength, points.subarray(axis), 2);
  }
  return points;
}

/** Each source's e₃·ŝ, scaled to ±1. A single term needs none. */
function depthsOf(
  { frame, terms }: SlicePlan,
  { middle, half }: Range,
  { directions }: WeightedSky,
): Float64Array {
  if (terms === 1) return new Float64Array();
  const depths = scratch('nufft t', directions.length / 3);
  place(directions, frame.axes[2], middle, 1 / half, depths, 1);
  return depths;
}

/** Each baseline in the plane, once for each sign. */
function targetsOf({ coordinates }: Frame, signs: number[]): Float64Array {
  const targets = scratch('nufft targets', (2 * signs.length * coordinates.length) / 3);
  signs.forEach((sign, first) => {
    for (let at = 0, to = 2 * first; at < coordinates.length; at += 3, to += 2 * signs.length) {
      targets[to] = sign * coordinates[at];
      targets[to + 1] = sign * coordinates[at + 1];
    }
  });
  return targets;
}

/** Sets every other number of `target` to one of a source's weights, times its factor if any. */
function loadWeight(
  { weights, count }: WeightedSky,
  weight: number,
  factors: Float64Array | undefined,
  target: Float64Array,
): void {
  for (let source = 0, at = weight; at < weights.length; source++, at += count) {
    target[2 * source] = factors ? factors[source] * weights[at] : weights[at];
  }
}

/**
 * Two real weights a and b go through as a + ib. Their transforms are Hermitian, so they part
 * again as (F(u) + F*(−u)) / 2 and (F(u) − F*(−u)) / 2i.
 */
function partPairs(values: Float64Array): void {
  for (let at = 0; at < values.length; at += 4) {
    const real = values[at];
    const imaginary = values[at + 1];
    const reverseReal = values[at + 2];
    values[at] = (real + reverseReal) / 2;
    values[at + 1] = (imaginary - values[at + 3]) / 2;
    values[at + 2] = (imaginary + values[at + 3]) / 2;
    values[at + 3] = (reverseReal - real) / 2;
  }
}

function inPairs(
  plan: SlicePlan,
  points: Float64Array,
  depths: Float64Array,
  sky: WeightedSky,
  checkpoint: () => void,
): Passes {
  const space = scratch('nufft chebyshev', 2 * depths.length);
  const chebyshev =
    plan.terms > 1 ? new FallingChebyshev(depths, plan.terms, space, checkpoint) : undefined;
  const targets = targetsOf(plan.frame, [1, -1]);
  const transform = new PlaneTransform(plan.plane, points, targets);
  const [packed, values] = [points, targets];
  return {
    run(terms) {
      if (terms.length === 1) packed.fill(0);
      terms.forEach(([, weight], lane) => {
        if (weight === 0) chebyshev?.step();
        loadWeight(sky, weight, chebyshev?.values, packed.subarray(lane));
      });
      transform.run(packed, values, checkpoint);
      partPairs(values);
      return values;
    },
    release: () => transform.release(),
  };
}

export function passesOf(
  plan: SlicePlan,
  ranges: Range[],
  sky: WeightedSky,
  checkpoint: () => void,
): Passes {
  const { frame, plane } = plan;
  const [points, depths] = [pointsOf(frame, ranges, sky), depthsOf(plan, ranges[2], sky)];
  if (plane.lanes === PAIR_LANES) return inPairs(plan, points, depths, sky, checkpoint);
  const targets = targetsOf(frame, [1]);
  const values = scratch('nufft values', plane.lanes * targets.length);
  const transform = new BatchTransform(plane, points, targets, sky.weights, depths);
  return {
    run(terms) {
      transform.run(terms, values, checkpoint);
      return values;
    },
    release: () => transform.release(),
  };
}
