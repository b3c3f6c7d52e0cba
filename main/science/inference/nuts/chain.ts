import { InputError } from '../../errors.ts';
import { seededRandom } from '../../numerics/random.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { conditionalVariances } from '../curvature.ts';
import { startClimb } from '../lbfgs.ts';
import type { LogDensity } from '../posterior.ts';
import { STREAMS } from '../streams.ts';
import { metricOf } from './metric.ts';
import { startTuning, tuneStep, type StepTuning } from './step-size.ts';
import { Trajectory, type Position, type TransitionStatistics } from './trajectory.ts';
import { addToWindow, emptyWindow, windowCovariance, windowEnds, type Window } from './windows.ts';

export interface NutsSettings {
  seed: number;
  /** Transitions that tune the sampler, and are then left out. */
  warmup: number;
  /** Kept from each chain. */
  draws: number;
  targetAcceptance: number;
  maxTreeDepth: number;
  /** `auto` is dense up to 100 dimensions. */
  metric: 'auto' | 'diagonal' | 'dense';
}

export const NUTS_DEFAULTS: NutsSettings = {
  seed: 0,
  warmup: 500,
  draws: 1000,
  targetAcceptance: 0.8,
  maxTreeDepth: 10,
  metric: 'auto',
};

const MOST_DENSE_DIMENSIONS = 100;

/**
 * All that a chain's future depends on, as JSON. Each transition has a random stream of its own, so
 * the draws are the same wherever the chain is stopped and taken up again.
 */
export interface ChainState extends Position {
  chain: number;
  iteration: number;
  stepSize: number;
  covariance: number[];
  /** Absent when the step size must be found afresh. */
  tuning?: StepTuning;
  window?: Window;
}

/** Starts near `centre`, so that the chains of a run differ from their first step. */
export function startChain(
  density: LogDensity,
  centre: Float64Array,
  chain: number,
  seed: number,
): ChainState {
  const variances = conditionalVariances(density, centre);
  const random = seededRandom(seed, STREAMS.scatter, chain);
  for (const reach of [2, 1, 0.1, 0]) {
    const x = centre.map((value, k) => value + reach * Math.sqrt(variances[k]) * random.normal());
    const { gradient, logDensity } = startClimb(density, x);
    if (logDensity === -Infinity) continue;
    const place = [...x, ...gradient];
    return { chain, iteration: 0, place, logDensity, stepSize: 1, covariance: [...variances] };
  }
  throw new InputError('The density or its gradient is not finite at the start. Start elsewhere.');
}

/** Returns a function that makes the chain's next transition, changing `state`. */
export function chainStepper(
  density: LogDensity,
  settings: NutsSettings,
  state: ChainState,
): () => TransitionStatistics {
  const { dimension, periodic = [] } = density;
  const { seed, warmup, targetAcceptance, maxTreeDepth, metric } = settings;
  const isDense = metric === 'auto' ? dimension <= MOST_DENSE_DIMENSIONS : metric === 'dense';
  const ends = windowEnds(warmup);
  const trajectory = new Trajectory(density, metricOf(state.covariance, dimension), maxTreeDepth);

  function adaptMetric(): void {
    // Too few draws for a full matrix still give its diagonal.
    const length = (ends.find((end) => end >= state.iteration) ?? 0) - state.iteration + 1;
    state.window ??= emptyWindow(dimension, isDense && (length > dimension || metric === 'dense'));
    addToWindow(state.window, state.place, periodic);
    if (!ends.includes(state.iteration)) return;
    state.covariance = windowCovariance(state.window, periodic) ?? state.covariance;
    trajectory.metric = metricOf(state.covariance, dimension);
    state.window = state.tuning = undefined;
  }

  return () => {
    const random = seededRandom(seed, STREAMS.transition, state.chain, state.iteration);
    if (!state.tuning) {
      state.stepSize = trajectory.fittingStepSize(state, state.stepSize, random);
      state.tuning = startTuning(state.stepSize);
    }
    const statistics = trajectory.advance(state, state.stepSize, random);
    for (const k of periodic) state.place[k] = nearestTurn(state.place[k]);
    if (++state.iteration > warmup) return statistics;
    state.stepSize = tuneStep(state.tuning, targetAcceptance - statistics.acceptance);
    if (state.iteration === warmup) state.stepSize = Math.exp(state.tuning.meanLogStep);
    if (state.iteration <= (ends.at(-1) ?? 0)) adaptMetric();
    return statistics;
  };
}
