import { median } from '../numerics/medians.ts';
import type { Samples } from './stack.ts';

/** The median of |z| where both parts of z are unit normal. */
const RAYLEIGH_MEDIAN = Math.sqrt(2 * Math.LN2);

/**
 * The noise in either part of the mean of a growing number of nights, on one baseline. Both
 * estimates are medians over bins and channels, so that interference does not move them.
 */
export class NoiseGrowth {
  readonly #channelCount: number;
  /** For the odd nights and the even: [bin][channel][Σ n re, Σ n im, Σ n]. */
  readonly #sums: Float64Array[];
  #nightCount = 0;

  constructor(binCount: number, channelCount: number) {
    this.#channelCount = channelCount;
    this.#sums = [0, 1].map(() => new Float64Array(3 * binCount * channelCount));
  }

  /** @param night its own means, [bin][channel] */
  add({ data, sampleCounts }: Samples): void {
    const sums = this.#sums[this.#nightCount++ % 2];
    sampleCounts.forEach((count, at) => {
      sums[3 * at] += count * data[2 * at];
      sums[3 * at + 1] += count * data[2 * at + 1];
      sums[3 * at + 2] += count;
    });
  }

  #typical(partAt: (at: number, part: number) => number): number {
    const sizes = new Float64Array(this.#sums[0].length / 3);
    return (
      median(sizes.map((_, at) => Math.hypot(partAt(3 * at, 0), partAt(3 * at, 1)))) /
      RAYLEIGH_MEDIAN
    );
  }

  /** (odd − even) √(n₁n₂) / (n₁ + n₂): whatever repeats from night to night cancels. */
  betweenNights(): number {
    const [odd, even] = this.#sums;
    return this.#typical((at, part) => {
      const [n1, n2] = [odd[at + 2], even[at + 2]];
      return ((odd[at + part] / n1 - even[at + part] / n2) * Math.sqrt(n1 * n2)) / (n1 + n2);
    });
  }

  /** (V₋ − 2V + V₊) / √6 along LST: a smooth sky cancels, but fast fringes leave a floor. */
  betweenBins(): number {
    const [odd, even] = this.#sums;
    const step = 3 * this.#channelCount;
    const mean = (at: number, part: number): number =>
      at < 0 || at >= odd.length
        ? NaN
        : (odd[at + part] + even[at + part]) / (odd[at + 2] + even[at + 2]);
    return this.#typical(
      (at, part) =>
        (mean(at - step, part) - 2 * mean(at, part) + mean(at + step, part)) / Math.sqrt(6),
    );
  }
}
