import type { Band } from './band.ts';
import type { DelayTransform } from './transform.ts';

/**
 * One dataset's baselines in a redundant group, summed with weights a. Then
 * Σ_{i≠j} aᵢ aⱼ Ṽᵢ Ṽⱼ* = |Σ aṼ|² − Σ |aṼ|², and no pair of baselines need be formed.
 */
export class BaselineSum {
  /** Σ aṼ, laid out as a transform's values. */
  readonly sum: Float64Array;
  /** Σ |aṼ|² */
  readonly squares: Float64Array;
  /** Σ a and Σ a² over the baselines that have each channel. */
  readonly weights: Float64Array;
  readonly squaredWeights: Float64Array;
  /** Σ v and Σ v², where v is the thermal variance of aṼ. */
  variance = 0;
  squaredVariance = 0;

  constructor(length: number) {
    this.sum = new Float64Array(4 * length);
    this.squares = new Float64Array(2 * length);
    this.weights = new Float64Array(length);
    this.squaredWeights = new Float64Array(length);
  }

  add({ values, isKept, weight, variance }: DelayTransform): void {
    const { sum, squares, weights, squaredWeights } = this;
    for (let at = 0; at < squares.length; at++) {
      const real = weight * values[2 * at];
      const imaginary = weight * values[2 * at + 1];
      sum[2 * at] += real;
      sum[2 * at + 1] += imaginary;
      squares[at] += real * real + imaginary * imaginary;
    }
    for (let channel = 0; channel < weights.length; channel++) {
      weights[channel] += weight * isKept[channel];
      squaredWeights[channel] += weight * weight * isKept[channel];
    }
    this.variance += weight ** 2 * variance;
    this.squaredVariance += (weight ** 2 * variance) ** 2;
  }
}

/** The weighted mean of a group's products at one time. */
export interface Products {
  /** The real part, by rising delay. */
  power: Float64Array;
  /** The same of the simulated noise. */
  noise: Float64Array;
  /** What the summed products would be for a sky of unit P(k). */
  weight: number;
  /** The standard deviation of `power` from thermal noise alone. */
  thermalError: number;
  /** The noise power of one baseline times itself. */
  thermalPower: number;
}

/** Of one sum with itself, or with another dataset's. Nothing if no two baselines share a channel. */
export function multiply(
  sums: BaselineSum[],
  { response }: Band,
  keepsSelfProducts: boolean,
): Products | undefined {
  const [first, second = first] = sums;
  const dropped = sums.length === 1 && !keepsSelfProducts ? 1 : 0;
  const length = response.length;
  let [weight, selfWeight] = [0, 0];
  for (let at = 0; at < length; at++) {
    const self = first.squaredWeights[at];
    weight += response[at] * (first.weights[at] * second.weights[at] - dropped * self);
    selfWeight += response[at] * self;
  }
  if (!(weight > 1e-9 * selfWeight)) return undefined;
  const [power, noise] = [0, length].map((start) => {
    const mean = new Float64Array(length);
    for (let place = 0; place < length; place++) {
      const at = start + ((place + length - (length >> 1)) % length);
      const product =
        first.sum[2 * at] * second.sum[2 * at] + first.sum[2 * at + 1] * second.sum[2 * at + 1];
      mean[place] = (product - dropped * first.squares[at]) / weight;
    }
    return mean;
  });
  const variance =
    (first.variance * second.variance - dropped * first.squaredVariance) / sums.length;
  return {
    power,
    noise,
    weight,
    thermalError: Math.sqrt(variance) / weight,
    thermalPower: first.variance / selfWeight,
  };
}
