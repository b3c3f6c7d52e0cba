// Rank-normalised split R-hat and effective sample sizes: Vehtari, Gelman, Simpson, Carpenter &
// Bürkner (2021), Bayesian Analysis 16, 667.

import { fourierTransform } from '../../../native/samples.ts';
import { InputError } from '../errors.ts';
import { firstPassing } from '../numerics/bisection.ts';
import { quantile } from '../numerics/medians.ts';
import { normalQuantile } from '../numerics/probability.ts';

/** Each is NaN for a constant, or for chains of fewer than four draws. */
export interface Diagnostics {
  /** The greater of the values for location and for scale. It nears 1 as the chains agree. */
  rhat: number;
  essBulk: number;
  /** The lesser of the values at the 5 % and 95 % quantiles. */
  essTail: number;
}

/** Beyond this many lags, a Fourier transform is the quicker way to all of them. */
const DIRECT_LAGS = 48;

export const meanOf = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}

/** Half chains side by side, `length` draws each. */
function halvesOf(values: Float64Array, length: number): Float64Array[] {
  return Array.from({ length: values.length / length }, (_, half) =>
    values.subarray(half * length, (half + 1) * length),
  );
}

/** By twice the rank, since ties share theirs. Every parameter of a run needs the same ones. */
let knownScores = new Float64Array(0);

/** z = Φ⁻¹((rank − ⅜) / (S + ¼)) */
function normalScores(values: Float64Array): Float64Array {
  const count = values.length;
  if (knownScores.length !== 2 * count) knownScores = new Float64Array(2 * count);
  const sorted = values.toSorted();
  return values.map((value) => {
    const below = firstPassing(count, (place) => sorted[place] >= value);
    const isTied = sorted[below + 1] === value;
    const upTo = isTied ? firstPassing(count, (place) => sorted[place] > value) : below + 1;
    const rank = (below + upTo + 1) / 2;
    return (knownScores[below + upTo] ||= normalQuantile((rank - 3 / 8) / (count + 1 / 4)));
  });
}

/** W, and the estimate of the posterior's variance that includes the spread between halves. */
function variancesOf(halves: Float64Array[]): { within: number; pooled: number } {
  const within = meanOf(Float64Array.from(halves, varianceOf));
  const between = varianceOf(Float64Array.from(halves, meanOf));
  return { within, pooled: within * (1 - 1 / halves[0].length) + between };
}

function rhatOf(halves: Float64Array[]): number {
  const { within, pooled } = variancesOf(halves);
  return Math.sqrt(pooled / within);
}

/** Σₜ yₜ yₜ₊ₗ summed over series, for every lag l. */
function allLagProducts(series: Float64Array[]): Float64Array {
  const padded = 2 ** Math.ceil(Math.log2(2 * series[0].length));
  const power = new Float64Array(2 * padded);
  for (const values of series) {
    const spectrum = new Float64Array(2 * padded);
    values.forEach((value, t) => (spectrum[2 * t] = value));
    fourierTransform(spectrum);
    for (let k = 0; k < power.length; k += 2) power[k] += spectrum[k] ** 2 + spectrum[k + 1] ** 2;
  }
  fourierTransform(power);
  return series[0].map((_, lag) => power[2 * lag] / padded);
}

function autocovarianceOf(halves: Float64Array[]): (lag: number) => number {
  const series = halves.map((half) => {
    const mean = meanOf(half);
    return half.map((value) => value - mean);
  });
  const count = halves.length * halves[0].length;
  let all: Float64Array | undefined;
  return (lag) => {
    if (lag > DIRECT_LAGS) return (all ??= allLagProducts(series))[lag] / count;
    let sum = 0;
    for (const y of series) for (let t = lag; t < y.length; t++) sum += y[t] * y[t - lag];
    return sum / count;
  };
}

/** S / τ, with τ from Geyer's initial monotone sequence of paired autocorrelations. */
function essOf(halves: Float64Array[]): number {
  const length = halves[0].length;
  const count = length * halves.length;
  const { within, pooled } = variancesOf(halves);
  if (pooled === 0) return count;
  const autocovariance = autocovarianceOf(halves);
  const correlation = (lag: number): number => 1 - (within - autocovariance(lag)) / pooled;
  let [time, ceiling] = [-1, Infinity];
  for (let lag = 0; ; lag += 2) {
    const even = lag === 0 ? 1 : correlation(lag);
    const pair = even + correlation(lag + 1);
    if (!(pair > 0) || lag >= length - 4) {
      time += pair >= 0 ? even : Math.max(even, 0);
      return count / Math.max(time, 1 / Math.log10(count));
    }
    ceiling = Math.min(ceiling, pair);
    time += 2 * ceiling;
  }
}

/** @param chains [chain][draw] of one quantity */
export function diagnose(chains: readonly ArrayLike<number>[]): Diagnostics {
  const draws = chains[0]?.length ?? 0;
  if (chains.some(({ length }) => length !== draws)) {
    throw new InputError('Expected chains of one length. Cut them to the shortest.');
  }
  const length = draws >> 1;
  const all = new Float64Array(draws * chains.length);
  const split = new Float64Array(2 * length * chains.length);
  chains.forEach((chain, index) => {
    all.set(chain, index * draws);
    split.set(all.subarray(index * draws, index * draws + length), 2 * index * length);
    split.set(
      all.subarray((index + 1) * draws - length, (index + 1) * draws),
      (2 * index + 1) * length,
    );
  });
  const isUsable =
    length >= 2 && all.every(Number.isFinite) && all.some((value) => value !== all[0]);
  if (!isUsable) return { rhat: NaN, essBulk: NaN, essTail: NaN };
  const scores = halvesOf(normalScores(split), length);
  const median = quantile(split, 0.5);
  const folded = halvesOf(normalScores(split.map((value) => Math.abs(value - median))), length);
  const tails = [0.05, 0.95].map((fraction) => {
    const limit = quantile(all, fraction);
    return essOf(
      halvesOf(
        split.map((value) => (value <= limit ? 1 : 0)),
        length,
      ),
    );
  });
  return {
    rhat: Math.max(rhatOf(scores), rhatOf(folded) || 0),
    essBulk: essOf(scores),
    essTail: Math.min(...tails),
  };
}
