import { TURN } from '../../constants.ts';
import { termsNeeded } from '../../numerics/nufft/expansion.ts';
import { type Folding, foldingOf, LARGEST_FOLDED } from '../../numerics/nufft/folding.ts';
import { PAIR_LANES, type PlanePlan, planePlans } from '../../numerics/nufft/plan.ts';
import type { Frame } from './frames.ts';

export interface NufftSettings {
  /** The largest error in a visibility, over the total apparent flux. */
  tolerance: number;
  /** What one transform may take. */
  mostBytes: number;
}

/** One time and channel, as far as its cost goes. */
export interface SliceSize {
  wavelength: number;
  sourceCount: number;
  baselineCount: number;
  weightCount: number;
  /** Half the range of the sources' e·ŝ, for each axis e of a frame. */
  halfRanges(frame: Frame): number[];
}

export interface SlicePlan {
  frame: Frame;
  plane: PlanePlan;
  /** Of the expansion along the frame's third axis. */
  terms: number;
  /** Present if the next two terms are folded into those. Only a batch can. */
  folds?: Folding['folds'];
  seconds: number;
  bytes: number;
}

/** The share of the tolerance for the third axis, or for a lattice's misfit. */
const DEPTH_SHARE = 0.2;
/** The most that folding may take, since it saves whole transforms. */
const FOLDED_SHARE = 0.5;

/** Seconds outside the plane transform, and bytes. */
const PLACING_SOURCE = 1e-8;
const PLACING_BASELINE = 5e-8;
const WEIGHT_OF_SOURCE = 2e-9;
const WEIGHT_OF_BASELINE = 5e-9;
const SOURCE_BYTES = 56;
const BASELINE_BYTES = 200;

/** How far into the corners of a box within ±1 the unit disc can reach, from its least half-side. */
function discCorner(half: number): number {
  return Math.min(2, ((1 + Math.SQRT2 * Math.max(0, 1 - half)) / half) ** 2);
}

/** How the third axis is expanded, and the error that leaves. */
type Expansion = Pick<SlicePlan, 'terms' | 'folds'> & { error: number };

/** The plain expansion, and any with a term or two fewer that folding keeps within its share. */
function expansionsOf(depth: number, tolerance: number): Expansion[] {
  const needed = termsNeeded(depth, DEPTH_SHARE * tolerance);
  const fewer = depth <= LARGEST_FOLDED ? [needed - 2, needed - 1] : [];
  const folded = fewer
    .filter((terms) => terms > Math.max(1, depth))
    .map((terms) => ({ terms, ...foldingOf(terms, depth) }))
    .filter(({ error }) => error <= FOLDED_SHARE * tolerance);
  return [{ terms: needed, error: DEPTH_SHARE * tolerance }, ...folded];
}

function plansIn(frame: Frame, size: SliceSize, tolerance: number): SlicePlan[] {
  const { wavelength, sourceCount, baselineCount, weightCount } = size;
  const { reach, misfit } = frame;
  const wavenumber = TURN / wavelength;
  if (wavenumber * (misfit ?? 0) > DEPTH_SHARE * tolerance) return [];
  const halfRanges = size.halfRanges(frame);
  const problem = {
    pointReach: halfRanges.slice(0, 2).map((range) => range / wavelength),
    targetReach: reach.slice(0, 2),
    pointCorner: discCorner(Math.min(halfRanges[0], halfRanges[1])),
    targetCorner: frame.corner,
    isPeriodic: misfit !== undefined,
    pointCount: sourceCount,
    targetCount: baselineCount,
  };
  const depth = wavenumber * reach[2] * halfRanges[2];
  return expansionsOf(depth, tolerance).flatMap(({ terms, folds, error }) => {
    const weights = terms * weightCount;
    const outside = ({ lanes }: PlanePlan): number =>
      sourceCount * (PLACING_SOURCE + (lanes === PAIR_LANES ? weights * WEIGHT_OF_SOURCE : 0)) +
      baselineCount * (PLACING_BASELINE + weights * WEIGHT_OF_BASELINE);
    return planePlans({ ...problem, tolerance: tolerance - error })
      .filter(({ lanes }) => !folds || lanes !== PAIR_LANES)
      .map((plane) => ({
        frame,
        plane,
        terms,
        folds,
        seconds:
          outside(plane) +
          plane.setUpSeconds +
          Math.ceil(weights / plane.lanes) * plane.passSeconds,
        bytes: plane.bytes + sourceCount * SOURCE_BYTES + baselineCount * BASELINE_BYTES,
      }));
  });
}

/** The quickest plan that fits in memory, or the smallest if none does. */
export function planSlice(frames: Frame[], size: SliceSize, settings: NufftSettings): SlicePlan {
  const plans = frames.flatMap((frame) => plansIn(frame, size, settings.tolerance));
  const excess = ({ bytes }: SlicePlan): number => Math.max(0, bytes - settings.mostBytes);
  return plans.sort((a, b) => excess(a) - excess(b) || a.seconds - b.seconds)[0];
}
