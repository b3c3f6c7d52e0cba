import {
  allocateBlock,
  type BlockShape,
  type Precision,
  type VisibilityBlock,
} from '../dataset.ts';

export interface AverageOptions {
  /** Adds the values instead, for correlators whose output grows with the integration. */
  sum?: boolean;
  /** Flags a result if any of its samples is flagged, not only if all are. */
  propagateFlags?: boolean;
}

const HAS_GOOD = 1;
const HAS_BAD = 2;

/** Stands in for a count that is zero or unusable: samples that all have none then weigh the same. */
const LEAST_WEIGHT = 1e-100;

/**
 * Means weighted by sample count. Flagged samples are left out, unless there are no others: then
 * the result is their mean, flagged. NaN and infinity are always left out.
 */
export class Accumulator {
  readonly #shape: BlockShape;
  readonly #options: AverageOptions;
  /** [sample][real, imaginary, weight] */
  readonly #totals: Float64Array;
  readonly #states: Uint8Array;

  constructor(shape: BlockShape, options: AverageOptions) {
    const samples = shape.rowCount * shape.channelCount * shape.polarizationCount;
    this.#shape = shape;
    this.#options = options;
    this.#totals = new Float64Array(3 * samples);
    this.#states = new Uint8Array(samples);
  }

  /** Adds the block's samples from `first` on, one to each of `targets`, offset by `targetOffset`. */
  add(
    { data, flags, sampleCounts }: VisibilityBlock,
    first: number,
    targets: Int32Array,
    targetOffset: number,
    scale: number,
  ): void {
    const totals = this.#totals;
    const states = this.#states;
    const isSum = this.#options.sum === true;
    for (let place = 0; place < targets.length; place++) {
      const from = first + place;
      const to = targetOffset + targets[place];
      const real = data[2 * from];
      const imaginary = data[2 * from + 1];
      const state = states[to];
      const isFinite = Number.isFinite(real + imaginary);
      if (flags[from] !== 0 || !isFinite) {
        states[to] = state | HAS_BAD;
        if (state & HAS_GOOD || !isFinite) continue;
      } else if (!(state & HAS_GOOD)) {
        states[to] = state | HAS_GOOD;
        totals[3 * to] = totals[3 * to + 1] = totals[3 * to + 2] = 0;
      }
      const count = scale * sampleCounts[from];
      const weight = count > 0 && count < Infinity ? count : LEAST_WEIGHT;
      const factor = isSum ? 1 : weight;
      totals[3 * to] += factor * real;
      totals[3 * to + 1] += factor * imaginary;
      totals[3 * to + 2] += weight;
    }
  }

  /** The counts are the weights that were used, added up. */
  result(precision: Precision): VisibilityBlock {
    const block = allocateBlock(this.#shape, precision);
    const { data, flags, sampleCounts } = block;
    const totals = this.#totals;
    const { sum, propagateFlags } = this.#options;
    const relevant = propagateFlags ? HAS_GOOD | HAS_BAD : HAS_GOOD;
    for (let sample = 0; sample < flags.length; sample++) {
      const weight = totals[3 * sample + 2];
      const factor = sum || weight === 0 ? 1 : 1 / weight;
      data[2 * sample] = factor * totals[3 * sample];
      data[2 * sample + 1] = factor * totals[3 * sample + 1];
      flags[sample] = (this.#states[sample] & relevant) === HAS_GOOD ? 0 : 1;
      sampleCounts[sample] = weight;
    }
    return block;
  }
}
