import { InputError } from '../../errors.ts';
import { logAddExp } from '../../numerics/logarithms.ts';
import type { Random } from '../../numerics/random.ts';

/** A run's dead points, in the order they died. */
export interface Deaths {
  logLikelihood: ArrayLike<number>;
  liveCount: ArrayLike<number>;
}

export interface Evidence {
  logEvidence: number;
  /** One standard deviation, from the unknown shrinkage of the prior volume. */
  logEvidenceError: number;
  /** The posterior's divergence from the prior, in nats. */
  information: number;
  /** Kish's 1 / Σ w². */
  effectiveCount: number;
  /** [run][point]. Together they sum to 1. */
  weights: Float64Array[];
}

/** Independent runs are together one run, whose live points at each level are all of theirs. */
function merge(runs: readonly Deaths[]): { run: number; index: number; liveCount: number }[] {
  const next = runs.map(() => 0);
  const order = [];
  for (;;) {
    let [run, liveCount, lowest] = [-1, 0, Infinity];
    runs.forEach((deaths, k) => {
      if (next[k] === deaths.liveCount.length) return;
      liveCount += deaths.liveCount[next[k]];
      if (deaths.logLikelihood[next[k]] < lowest)
        [run, lowest] = [k, deaths.logLikelihood[next[k]]];
    });
    if (run < 0) return order;
    order.push({ run, index: next[run]++, liveCount });
  }
}

/**
 * Z = Σ Lᵢ (Xᵢ₋₁ − Xᵢ), where each death shrinks log X by 1/n with a variance of 1/n². The error sums
 * those variances, times the square of ∂ log Z / ∂ log(Xᵢ / Xᵢ₋₁) = (Σⱼ>ᵢ Lⱼ ΔXⱼ − Lᵢ Xᵢ) / Z.
 */
export function evidenceOf(runs: readonly Deaths[]): Evidence {
  let [logVolume, logEvidence] = [0, -Infinity];
  const shells = merge(runs).map(({ run, index, liveCount }, rank, { length }) => {
    const logLikelihood = runs[run].logLikelihood[index];
    const shrinkage = rank === length - 1 ? Infinity : 1 / liveCount;
    const logMass = logLikelihood + logVolume + Math.log(-Math.expm1(-shrinkage));
    logVolume -= shrinkage;
    logEvidence = logAddExp(logEvidence, logMass);
    return { run, index, liveCount, logLikelihood, logMass, logVolume };
  });
  const weights = runs.map(({ liveCount }) => new Float64Array(liveCount.length));
  let [later, variance, information, squares] = [1, 0, 0, 0];
  for (const shell of shells) {
    const weight = Math.exp(shell.logMass - logEvidence);
    const logRatio = shell.logLikelihood - logEvidence;
    weights[shell.run][shell.index] = weight;
    later -= weight;
    variance += ((later - Math.exp(logRatio + shell.logVolume)) / shell.liveCount) ** 2;
    information += weight * logRatio;
    squares += weight ** 2;
  }
  const logEvidenceError = Math.sqrt(variance);
  return { logEvidence, logEvidenceError, information, effectiveCount: 1 / squares, weights };
}

/** `count` items of equal weight, by systematic resampling, in a random order. */
export function resampleEqual<Item>(
  items: ArrayLike<Item>,
  weights: ArrayLike<number>,
  count: number,
  random: Random,
): Item[] {
  const shares = Float64Array.from(weights);
  const total = shares.reduce((sum, weight) => sum + (weight >= 0 ? weight : NaN), 0);
  if (shares.length !== items.length || !(total > 0 && total < Infinity)) {
    throw new InputError('Expected one weight for each item, none negative and not all zero.');
  }
  const offset = random.uniform();
  const chosen: Item[] = [];
  for (let k = 0, index = 0, reached = shares[0]; k < count; k++) {
    const position = ((k + offset) / count) * total;
    while (reached <= position && index < shares.length - 1) reached += shares[++index];
    const place = Math.floor(random.uniform() * (k + 1));
    chosen[k] = chosen[place];
    chosen[place] = items[index];
  }
  return chosen;
}
