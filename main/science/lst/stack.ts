import { lst } from '../../../native/lst.ts';
import { bytesOf } from '../numerics/bytes.ts';
import type { ComplexArray, VisibilityBlock } from '../visibilities/dataset.ts';

export interface Clipping {
  /** The modified z-score above which a sample is dropped. Zero keeps them all. */
  clipSigma: number;
  /** With fewer samples than this, none is dropped. */
  clipLeast: number;
}

export type Samples = Pick<VisibilityBlock, 'data' | 'flags' | 'sampleCounts'>;

/** The rows that fall in some cells, a cell being one baseline in one bin. See `native/lst.ts`. */
export interface Stack extends Clipping {
  frequencies: Float64Array;
  cellEnds: Int32Array;
  layouts: Int32Array;
  delays: Float64Array;
  samples: Samples;
  /** To be filled, with a row for each cell. */
  means: VisibilityBlock;
  deviations: ComplexArray;
}

/**
 * With n the counts of the samples that are neither flagged nor clipped, the mean is Σ nV′ / Σ n,
 * and each part's deviation is √(Σ n (x − x̄)² / Σ n).
 *
 * @returns [row][usable, kept], in samples
 */
export function reduceStack(stack: Stack): Uint32Array {
  const { samples, means, clipSigma, clipLeast } = stack;
  const { polarizationCount } = means;
  const tallies = new Uint32Array(2 * stack.delays.length);
  lst().binCells(
    { isDouble: means.data instanceof Float64Array, polarizationCount, clipSigma, clipLeast },
    stack.frequencies,
    stack.cellEnds,
    stack.layouts,
    stack.delays,
    bytesOf(samples.data),
    samples.flags,
    samples.sampleCounts,
    bytesOf(means.data),
    bytesOf(stack.deviations),
    means.flags,
    means.sampleCounts,
    tallies,
  );
  return tallies;
}
