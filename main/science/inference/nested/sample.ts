import { requireCount, requirePositive } from '../../transforms/transform.ts';
import type { Posterior } from '../posterior.ts';
import { evidenceOf, type Evidence } from './evidence.ts';
import {
  NESTED_DEFAULTS,
  nestedStepper,
  startNested,
  type DeadPoint,
  type NestedSettings,
} from './run.ts';

export type NestedOptions = Partial<NestedSettings>;

export interface NestedResult extends Omit<Evidence, 'weights'> {
  /** θ of each dead point. */
  samples: Float64Array[];
  /** They sum to 1. */
  weights: Float64Array;
}

/** One run of nested sampling on this thread. It needs no gradients. */
export function sampleNested(posterior: Posterior, options: NestedOptions = {}): NestedResult {
  const {
    seed = NESTED_DEFAULTS.seed,
    livePoints = NESTED_DEFAULTS.livePoints,
    slicesPerDimension = NESTED_DEFAULTS.slicesPerDimension,
    tolerance = NESTED_DEFAULTS.tolerance,
  } = options;
  requireCount(livePoints, posterior.dimension + 4, 'the number of live points');
  requireCount(slicesPerDimension, 1, 'the slices for each dimension');
  requirePositive(tolerance, 'the tolerance');
  const settings = { seed, livePoints, slicesPerDimension, tolerance };
  const state = startNested(posterior, settings, 0);
  const step = nestedStepper(posterior, settings, state);
  const dead: DeadPoint[] = [];
  while (state.live.length > 0) for (const point of step()) dead.push(point);
  const evidence = evidenceOf([
    {
      logLikelihood: dead.map(({ logLikelihood }) => logLikelihood),
      liveCount: dead.map(({ liveCount }) => liveCount),
    },
  ]);
  return { ...evidence, samples: dead.map(({ theta }) => theta), weights: evidence.weights[0] };
}
