import { InputError } from '../errors.ts';
import { seededRandom } from '../numerics/random.ts';
import { nearestTurn } from '../numerics/turns.ts';
import { requireLength } from '../transforms/packing.ts';
import { requireCount } from '../transforms/transform.ts';
import { startClimb, stepUp, type Climb } from './lbfgs.ts';
import type { LogDensity, Posterior } from './posterior.ts';
import { STREAMS } from './streams.ts';

export interface Optimum {
  x: Float64Array;
  logDensity: number;
  iterations: number;
  converged: boolean;
}

export const DEFAULT_ITERATIONS = 5000;

export function optimumOf({ x, logDensity, iteration, status }: Climb): Optimum {
  return { x, logDensity, iterations: iteration, converged: status === 'converged' };
}

/** The nearest peak of a density on flat space, by L-BFGS. */
export function maximise(
  density: LogDensity,
  start: ArrayLike<number>,
  { maxIterations = DEFAULT_ITERATIONS }: { maxIterations?: number } = {},
): Optimum {
  requireLength(start, density.dimension, 'The start');
  const climb = startClimb(density, start);
  while (climb.status === 'climbing') stepUp(density, climb, maxIterations);
  return optimumOf(climb);
}

/**
 * The flat point that a numbered start climbs from: a draw from the prior at which the posterior is
 * not zero, if one is found. Even-numbered starts take the `given` values of θ, by name.
 */
export function startingPoint(
  posterior: Posterior,
  seed: number,
  index: number,
  given: Readonly<Record<string, number>> = {},
): Float64Array {
  const { prior } = posterior;
  const random = seededRandom(seed, STREAMS.start, index);
  const values = index % 2 === 0 ? Object.entries(given) : [];
  for (let attempt = 1; ; attempt++) {
    const theta = prior.draw(random);
    for (const [name, value] of values) theta[prior.offsetOf(name)] = value;
    const x = prior.toFlat(theta);
    if (attempt === 100 || startClimb(posterior, x).status === 'climbing') return x;
  }
}

/** Best first, without those that never found a finite density. */
export function rankOptima(optima: readonly Optimum[]): Optimum[] {
  const finite = optima.filter(({ logDensity }) => Number.isFinite(logDensity));
  if (finite.length > 0) return finite.sort((a, b) => b.logDensity - a.logDensity);
  throw new InputError(
    'The posterior is zero or undefined at every start. Check that the priors allow only valid models.',
  );
}

export interface OptimiseOptions {
  starts?: number;
  seed?: number;
  maxIterations?: number;
  /** Values of θ by name, which every other start begins from. */
  start?: Readonly<Record<string, number>>;
}

/** Climbs from several draws of the prior. The peaks are those of flat space, best first. */
export function optimise(posterior: Posterior, options: OptimiseOptions = {}): Optimum[] {
  const { starts = 32, seed = 0, start } = options;
  requireCount(starts, 1, 'the number of starts');
  return rankOptima(
    Array.from({ length: starts }, (_, index) =>
      maximise(posterior, startingPoint(posterior, seed, index, start), options),
    ),
  );
}

/** Whether the straight way between two peaks falls well below both. */
function isValleyBetween(density: LogDensity, a: Optimum, b: Optimum): boolean {
  const way = b.x.map((value, k) => value - a.x[k]);
  for (const k of density.periodic ?? []) way[k] = nearestTurn(way[k]);
  const floor = Math.min(a.logDensity, b.logDensity) - 2;
  const gradient = new Float64Array(way.length);
  return [0.25, 0.5, 0.75].some((fraction) => {
    const x = a.x.map((value, k) => value + fraction * way[k]);
    return density.evaluate(x, gradient) < floor;
  });
}

/** The separate peaks among ranked optima, down to `depth` below the best in log density. */
export function distinctPeaks(density: LogDensity, ranked: Optimum[], depth: number): Optimum[] {
  const peaks: Optimum[] = [];
  for (const optimum of ranked) {
    if (optimum.logDensity < ranked[0].logDensity - depth) break;
    if (peaks.every((peak) => isValleyBetween(density, peak, optimum))) peaks.push(optimum);
  }
  return peaks;
}
