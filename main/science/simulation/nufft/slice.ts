import { TURN } from '../../constants.ts';
import type { Term } from '../../numerics/nufft/batch.ts';
import { FallingBessel, neumannFactor } from '../../numerics/nufft/expansion.ts';
import { FOLDED_TERMS } from '../../numerics/nufft/folding.ts';
import type { Vector3 } from '../../numerics/vectors.ts';
import { scratch } from '../scratch.ts';
import type { Frame } from './frames.ts';
import { passesOf, type Range, type WeightedSky } from './passes.ts';
import { type NufftSettings, planSlice, type SlicePlan } from './plan.ts';

/** So many baselines take all the terms of a pass while they are in the cache. */
const CACHED_BASELINES = 128;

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

/** The baselines' factors Jₖ of exp(2πi r (e₃·ŝ − middle) / λ). The sources' are Tₖ. */
function besselOf(
  { frame, terms, folds }: SlicePlan,
  { half }: Range,
  wavelength: number,
): FallingBessel {
  const z = scratch('nufft z', frame.coordinates.length / 3);
  const factor = (TURN * half) / wavelength;
  for (let at = 0; at < z.length; at++) z[at] = factor * frame.coordinates[3 * at + 2];
  const orders = terms + (folds ? FOLDED_TERMS : 0);
  const bessel = new FallingBessel(z, orders, scratch('nufft bessel', 2 * z.length));
  for (let order = orders - 1; order >= terms; order--) bessel.stepTo(order);
  return bessel;
}

/** sum ← εS + i × ratio × sum for each term, where a baseline has `lanes` of S and `count` of sums. */
function addTerms(
  terms: Term[],
  values: Float64Array,
  lanes: number,
  bessel: FallingBessel,
  sums: Float64Array,
  count: number,
): void {
  const { ratios } = bessel;
  const orders = Int32Array.from(terms, ([order]) => order);
  const weights = Int32Array.from(terms, ([, weight]) => weight);
  // A call for each run is compiled sooner, and better, than one long loop.
  const addRun = (start: number, end: number): void => {
    for (let lane = 0; lane < orders.length; lane++) {
      const factor = neumannFactor(orders[lane]);
      if (weights[lane] === 0) bessel.stepTo(orders[lane], start, end);
      let at = 2 * (lanes * start + lane);
      let to = 2 * (count * start + weights[lane]);
      for (let baseline = start; baseline < end; baseline++, at += 2 * lanes, to += 2 * count) {
        const ratio = ratios[baseline];
        const before = sums[to];
        sums[to] = factor * values[at] - ratio * sums[to + 1];
        sums[to + 1] = factor * values[at + 1] + ratio * before;
      }
    }
  };
  for (let start = 0; start < ratios.length; start += CACHED_BASELINES) {
    addRun(start, Math.min(start + CACHED_BASELINES, ratios.length));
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
  const bessel = besselOf(plan, ranges[2], wavelength);
  const { lanes } = plan.plane;
  // Each weight of each term, from the last term down.
  const terms = Array.from({ length: plan.terms * count }, (_, at): Term => {
    const order = plan.terms - 1 - Math.floor(at / count);
    return [order, at % count, ...(plan.folds?.[order] ?? [0, 0])];
  });
  const passes = passesOf(plan, ranges, sky, checkpoint);
  try {
    for (let done = 0; done < terms.length; done += lanes) {
      const own = terms.slice(done, done + lanes);
      addTerms(own, passes.run(own), lanes, bessel, sums, count);
    }
  } finally {
    passes.release();
  }
  finish(plan.frame, ranges, bessel.norms, sky, sums);
}
