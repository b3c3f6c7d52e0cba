import { InputError } from '../../errors.ts';
import { logAddExp } from '../../numerics/logarithms.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Posterior } from '../posterior.ts';
import { STREAMS } from '../streams.ts';
import { walkInside, type LivePoint } from './slice.ts';

export interface NestedSettings {
  seed: number;
  /** In each run. */
  livePoints: number;
  /** Slice steps for each new point, for each dimension. */
  slicesPerDimension: number;
  /** A run ends when its live points could add no more than this fraction to the evidence. */
  tolerance: number;
}

export const NESTED_DEFAULTS: NestedSettings = {
  seed: 0,
  livePoints: 200,
  slicesPerDimension: 3,
  tolerance: 0.01,
};

/** The log of a likelihood of zero. It is finite so that JSON can hold it. */
export const LOG_ZERO = -1e300;

/** All that the future of one run (Skilling 2006) depends on, as JSON. It has ended when none live. */
export interface NestedState {
  run: number;
  iteration: number;
  /** Lowest likelihood first. */
  live: LivePoint[];
  logVolume: number;
  logEvidence: number;
}

export interface DeadPoint {
  theta: Float64Array;
  logLikelihood: number;
  /** How many were alive when it died, itself included. */
  liveCount: number;
}

function likelihoodOnCube({ prior, logLikelihood }: Posterior): (cube: Float64Array) => number {
  const theta = new Float64Array(prior.size);
  return (cube) => {
    prior.fromCube(cube, theta);
    const value = logLikelihood(theta);
    return value > LOG_ZERO && value < Infinity ? value : LOG_ZERO;
  };
}

const byLikelihood = (a: LivePoint, b: LivePoint): number => a.logLikelihood - b.logLikelihood;

export function startNested(
  posterior: Posterior,
  settings: NestedSettings,
  run: number,
): NestedState {
  const random = seededRandom(settings.seed, STREAMS.livePoints, run);
  const logLikelihoodAt = likelihoodOnCube(posterior);
  const live = Array.from({ length: settings.livePoints }, () => {
    const cube = new Float64Array(posterior.dimension).map(random.uniform);
    return { cube: [...cube], logLikelihood: logLikelihoodAt(cube) };
  }).sort(byLikelihood);
  if (live[live.length - 1].logLikelihood === LOG_ZERO) {
    throw new InputError(
      `The likelihood is zero at all ${live.length} draws from the prior. Narrow the priors, or use more live points.`,
    );
  }
  return { run, iteration: 0, live, logVolume: 0, logEvidence: LOG_ZERO };
}

/** The log of the most that the live points could add to the evidence, over the tolerance. */
export function logRemainder(state: NestedState, { tolerance }: NestedSettings): number {
  const best = state.live.at(-1)?.logLikelihood ?? LOG_ZERO;
  return best + state.logVolume - state.logEvidence - Math.log(tolerance);
}

/**
 * Returns a function that replaces the worst live point, changing `state`. Points that tie die
 * together before any is replaced, which measures a plateau rightly (Fowlie et al. 2021).
 */
export function nestedStepper(
  posterior: Posterior,
  settings: NestedSettings,
  state: NestedState,
): () => DeadPoint[] {
  const { prior, dimension } = posterior;
  const logLikelihoodAt = likelihoodOnCube(posterior);
  const wraps = Array.from({ length: dimension }, (_, k) => prior.periodic.includes(k));

  function bury({ cube, logLikelihood }: LivePoint, liveCount: number): DeadPoint {
    const logShell = state.logVolume + Math.log(-Math.expm1(-1 / liveCount));
    state.logEvidence = logAddExp(state.logEvidence, logShell + logLikelihood);
    state.logVolume -= 1 / liveCount;
    const theta = new Float64Array(prior.size);
    prior.fromCube(Float64Array.from(cube), theta);
    return { theta, logLikelihood, liveCount };
  }

  return () => {
    const { live } = state;
    const level = live[0].logLikelihood;
    const isEnding = logRemainder(state, settings) < 0;
    const inside = isEnding ? [] : live.filter(({ logLikelihood }) => logLikelihood > level);
    const dead = live
      .slice(0, live.length - inside.length)
      .map((point, rank) => bury(point, live.length - rank));
    const random = seededRandom(settings.seed, STREAMS.replacement, state.run, state.iteration++);
    const steps = settings.slicesPerDimension * dimension;
    while (inside.length > 0 && inside.length < live.length) {
      inside.push(walkInside({ level, logLikelihoodAt, wraps }, inside, steps, random));
    }
    state.live = inside.sort(byLikelihood);
    return dead;
  };
}
