import { TURN } from '../../constants.ts';
import { FallingBessel, FallingChebyshev, neumannFactor } from '../../numerics/nufft/expansion.ts';
import { PlaneTransform } from '../../numerics/nufft/transform.ts';
import type { Vector3 } from '../../numerics/vectors.ts';
import { scratch } from '../scratch.ts';
import type { Frame } from './frames.ts';
import { type NufftSettings, planSlice, type SlicePlan } from './plan.ts';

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
interface Range {
  middle: number;
  half: number;
}

function rangeAlong([x, y, z]: Vector3, directions: Float64Array): Range {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < directions.length; at += 3) {
    const along = x * directions[at] + y * directions[at + 1] + z * directions[at + 2];
    if (along < least) least = along;
    if (along > most) most = along;
  }
  return { middle: (most + least) / 2, half: (most - least) / 2 };
}

/** A lattice's transform is periodic, so its size does not depend on where the sources are. */
function rangesOf({ axes, misfit }: Frame, directions: Float64Array): Range[] {
  return axes.map((axis) =>
    misfit === undefined ? rangeAlong(axis, directions) : { middle: 0, half: 0 },
  );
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

/** Its targets are each baseline and then its reverse. */
function planeTransform(plan: SlicePlan, ranges: Range[], sky: WeightedSky): PlaneTransform {
  const { axes, coordinates } = plan.frame;
  const points = scratch('nufft points', (2 * sky.directions.length) / 3);
  const targets = scratch('nufft targets', (4 * coordinates.length) / 3);
  for (const axis of [0, 1]) {
    place(
      sky.directions,
      axes[axis],
      ranges[axis].middle,
      1 / sky.wavelength,
      points.subarray(axis),
      2,
    );
    for (let at = axis, to = axis; at < coordinates.length; at += 3, to += 4) {
      targets[to] = coordinates[at];
      targets[to + 2] = -coordinates[at];
    }
  }
  return new PlaneTransform(plan.plane, points, targets);
}

/** The factors of exp(2πi r (e₃·ŝ − middle) / λ): Tₖ for the sources and Jₖ for the baselines. */
function depthFactors(
  { frame, terms }: SlicePlan,
  { middle, half }: Range,
  { directions, wavelength }: WeightedSky,
  checkpoint: () => void,
): { chebyshev?: FallingChebyshev; bessel: FallingBessel } {
  const z = scratch('nufft z', frame.coordinates.length / 3);
  const factor = (TURN * half) / wavelength;
  for (let at = 0; at < z.length; at++) z[at] = factor * frame.coordinates[3 * at + 2];
  const bessel = new FallingBessel(z, terms, scratch('nufft bessel', 2 * z.length));
  if (terms === 1) return { bessel };
  const t = scratch('nufft t', directions.length / 3);
  place(directions, frame.axes[2], middle, 1 / half, t, 1);
  const space = scratch('nufft chebyshev', 2 * t.length);
  return { chebyshev: new FallingChebyshev(t, terms, space, checkpoint), bessel };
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
 * again as (F(u) + F*(−u)) / 2 and (F(u) − F*(−u)) / 2i. Then sum ← εS + i × ratio × sum.
 */
function addTerm(
  values: Float64Array,
  isImaginary: boolean,
  order: number,
  ratios: Float64Array,
  sums: Float64Array,
  stride: number,
): void {
  const factor = neumannFactor(order) / 2;
  for (let baseline = 0, to = 0; baseline < ratios.length; baseline++, to += stride) {
    const at = 4 * baseline;
    const real = isImaginary ? values[at + 1] + values[at + 3] : values[at] + values[at + 2];
    const imaginary = isImaginary ? values[at + 2] - values[at] : values[at + 1] - values[at + 3];
    const before = sums[to];
    sums[to] = factor * real - ratios[baseline] * sums[to + 1];
    sums[to + 1] = factor * imaginary + ratios[baseline] * before;
  }
}

/** Multiplies by J₀, and by the fringe at the middle of the sources. */
function finish(
  { coordinates }: Frame,
  ranges: Range[],
  norms: Float64Array,
  { wavelength, count }: WeightedSky,
  sums: Float64Array,
): void {
  const [x, y, z] = ranges.map(({ middle }) => (TURN * middle) / wavelength);
  for (let baseline = 0, to = 0; baseline < norms.length; baseline++) {
    const at = 3 * baseline;
    const phase = x * coordinates[at] + y * coordinates[at + 1] + z * coordinates[at + 2];
    const cos = Math.cos(phase) / norms[baseline];
    const sin = Math.sin(phase) / norms[baseline];
    for (const end = to + 2 * count; to < end; to += 2) {
      const real = sums[to];
      sums[to] = cos * real - sin * sums[to + 1];
      sums[to + 1] = sin * real + cos * sums[to + 1];
    }
  }
}

/**
 * Σ w exp(2πi b·ŝ / λ) for each baseline b of the frames and each weight w.
 *
 * @param sums [baseline][count][real, imaginary]
 */
export function transformSlice(
  frames: Frame[],
  sky: WeightedSky,
  settings: NufftSettings,
  sums: Float64Array,
  checkpoint: () => void,
): void {
  const { directions, wavelength, count } = sky;
  const [sourceCount, baselineCount] = [directions.length / 3, frames[0].coordinates.length / 3];
  sums.fill(0, 0, 2 * count * baselineCount);
  if (sourceCount === 0) return;
  const allRanges = frames.map((frame) => rangesOf(frame, directions));
  const rangesIn = (frame: Frame): Range[] => allRanges[frames.indexOf(frame)];
  const halfRanges = (frame: Frame): number[] => rangesIn(frame).map(({ half }) => half);
  const plan = planSlice(
    frames,
    { wavelength, sourceCount, baselineCount, weightCount: count, halfRanges },
    settings,
  );
  const ranges = rangesIn(plan.frame);
  const { chebyshev, bessel } = depthFactors(plan, ranges[2], sky, checkpoint);
  const transform = planeTransform(plan, ranges, sky);
  const packed = scratch('nufft points', 2 * sourceCount);
  const values = scratch('nufft targets', 4 * baselineCount);
  try {
    // Each weight of each term, from the last term down, and two to a transform.
    for (let done = 0; done < plan.terms * count; done += 2) {
      const slots = [done, done + 1].filter((slot) => slot < plan.terms * count);
      if (slots.length === 1) packed.fill(0);
      for (const slot of slots) {
        if (slot % count === 0) chebyshev?.step();
        loadWeight(sky, slot % count, chebyshev?.values, packed.subarray(slot - done));
      }
      transform.run(packed, values, checkpoint);
      for (const slot of slots) {
        const [order, weight] = [plan.terms - 1 - Math.floor(slot / count), slot % count];
        if (weight === 0) bessel.stepTo(order);
        addTerm(values, slot > done, order, bessel.ratios, sums.subarray(2 * weight), 2 * count);
      }
    }
  } finally {
    transform.release();
  }
  finish(plan.frame, ranges, bessel.norms, sky, sums);
}
