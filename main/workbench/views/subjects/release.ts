import type { VisibilityBlock } from '../../../science/visibilities/dataset.ts';

/** Frees a block's arrays now. The collector would let a hundred megabytes of them gather first. */
export function releaseSamples({
  data,
  flags,
  sampleCounts,
}: Pick<VisibilityBlock, 'data' | 'flags' | 'sampleCounts'>): void {
  for (const { buffer } of [data, flags, sampleCounts]) {
    if (buffer.byteLength > 0) (buffer as { transfer?: (length: number) => unknown }).transfer?.(0);
  }
}
