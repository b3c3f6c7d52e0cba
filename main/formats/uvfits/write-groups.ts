import type { Indices } from '../../science/numerics/indices.ts';
import {
  blocksOf,
  type ProgressCallback,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { groupBytes, type GroupLayout } from '../fits/groups.ts';
import { bytesOf, bytesPerValue, type Floats, swapBytes } from '../fits/numbers.ts';
import { BYTES_PER_BATCH, WEIGHT_OF_NO_COUNT } from './samples.ts';
import type { WrittenParameter } from './write-parameters.ts';

/** One row's samples as conjugates and weights, a negative weight for a flag. */
function packRow(
  block: VisibilityBlock,
  row: number,
  order: Indices,
  values: Floats,
  at: number,
): void {
  const { data, flags, sampleCounts, channelCount } = block;
  for (let channel = row * channelCount; channel < (row + 1) * channelCount; channel++) {
    for (let place = 0; place < order.length; place++, at += 3) {
      const from = channel * order.length + order[place];
      const count = Math.abs(sampleCounts[from]) || 0;
      values[at] = data[2 * from];
      values[at + 1] = -data[2 * from + 1];
      values[at + 2] = flags[from] ? -count : count || WEIGHT_OF_NO_COUNT;
    }
  }
}

/**
 * Streams a dataset as big-endian groups, in one buffer that is reused.
 *
 * @param order the dataset's polarizations in the order of the STOKES axis
 */
export function* encodeGroups(
  dataset: VisibilityDataset,
  layout: GroupLayout,
  parameters: WrittenParameter[],
  order: Indices,
  progress?: ProgressCallback,
): Generator<Uint8Array> {
  const stride = groupBytes(layout) / bytesPerValue(layout.bitpix);
  const batch = Math.ceil(BYTES_PER_BATCH / groupBytes(layout));
  const values = new (layout.bitpix === -32 ? Float32Array : Float64Array)(batch * stride);
  for (const { firstRow, block } of blocksOf(dataset, progress)) {
    for (let first = 0; first < block.rowCount; first += batch) {
      const count = Math.min(batch, block.rowCount - first);
      for (let group = 0; group < count; group++) {
        let at = group * stride;
        for (const parameter of parameters) values[at++] = parameter.of(firstRow + first + group);
        packRow(block, first + group, order, values, at);
      }
      yield swapBytes(bytesOf(values.subarray(0, count * stride)), layout.bitpix);
    }
  }
}
