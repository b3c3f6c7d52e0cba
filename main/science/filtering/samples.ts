import type { VisibilityBlock } from '../visibilities/dataset.ts';

/** Samples, [row][channel][polarization]. */
export type Samples = Pick<VisibilityBlock, 'data' | 'flags'>;

/** Fills the gaps that the model bridges. What is filled is unflagged, and has a count of zero. */
export function inpaint({ data, flags, sampleCounts }: VisibilityBlock, model: Samples): void {
  for (let at = 0; at < flags.length; at++) {
    const isFinite = Number.isFinite(data[2 * at] + data[2 * at + 1]);
    if (isFinite && (!flags[at] || model.flags[at])) continue;
    data[2 * at] = model.data[2 * at];
    data[2 * at + 1] = model.data[2 * at + 1];
    flags[at] = model.flags[at];
    sampleCounts[at] = 0;
  }
}
