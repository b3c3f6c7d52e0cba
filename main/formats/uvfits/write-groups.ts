import { moveWeighted } from '../../../native/samples.ts';
import {
  blocksOf,
  type ProgressCallback,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { groupBytes, type GroupLayout } from '../fits/groups.ts';
import { bytesPerValue } from '../fits/numbers.ts';
import { BYTES_PER_BATCH, rowsOf } from './samples.ts';
import type { WrittenParameter } from './write-parameters.ts';

/** Streams a dataset as groups of floats as wide as its own, in one buffer that is reused. */
export function* encodeGroups(
  dataset: VisibilityDataset,
  layout: GroupLayout,
  parameters: WrittenParameter[],
  progress?: ProgressCallback,
): Generator<Uint8Array> {
  const [stride, size] = [groupBytes(layout), bytesPerValue(layout.bitpix)];
  const batch = Math.ceil(BYTES_PER_BATCH / stride);
  const bytes = new Uint8Array(batch * stride);
  const view = new DataView(bytes.buffer);
  const putParameters = (row: number, start: number): void => {
    for (let place = 0; place < parameters.length; place++) {
      if (size === 4) view.setFloat32(start + 4 * place, parameters[place].of(row));
      else view.setFloat64(start + 8 * place, parameters[place].of(row));
    }
  };
  for (const { firstRow, block } of blocksOf(dataset, progress)) {
    const samplesPerGroup = block.channelCount * block.polarizationCount;
    const groups = { offset: parameters.length * size, stride, samplesPerGroup };
    for (let first = 0; first < block.rowCount; first += batch) {
      const count = Math.min(batch, block.rowCount - first);
      for (let group = 0; group < count; group++)
        putParameters(firstRow + first + group, group * stride);
      moveWeighted('pack', groups, bytes, rowsOf(block, first, count));
      yield bytes.subarray(0, count * stride);
    }
  }
}
