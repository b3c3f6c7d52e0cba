import { type Indices, range, runsOf } from '../../science/numerics/indices.ts';
import {
  type BlockRequest,
  rowsPerBlock,
  type VisibilityBlock,
} from '../../science/visibilities/dataset.ts';
import type { IdlValue } from '../idl/value.ts';

/** One polarization's arrays, each [row][channel], still in their files. */
export interface Correlation {
  visibilities: IdlValue;
  weights: IdlValue;
}

/** Parts of a block that stay in the processor's cache. */
const PARTS_PER_BLOCK = 16;

/** Where a run of rows goes in a block. */
interface Placement {
  targetRows: Indices;
  channels: Indices;
  polarization: number;
}

/** FHD's baselines point the other way, so its visibilities are conjugated. A weight ≤ 0 is a flag. */
function copyRun(
  values: Float64Array,
  weights: Float64Array,
  { targetRows, channels, polarization }: Placement,
  block: VisibilityBlock,
): void {
  const { data, flags, sampleCounts, channelCount, polarizationCount } = block;
  const storedChannels = weights.length / targetRows.length;
  for (let row = 0; row < targetRows.length; row++) {
    let to = targetRows[row] * channelCount * polarizationCount + polarization;
    for (let channel = 0; channel < channelCount; channel++, to += polarizationCount) {
      const from = row * storedChannels + channels[channel];
      data[2 * to] = values[2 * from];
      data[2 * to + 1] = -values[2 * from + 1];
      flags[to] = Number(weights[from] <= 0);
      sampleCounts[to] = Math.abs(weights[from]);
    }
  }
}

/** Rows are fetched in the order stored, since compressed files are best read forwards. */
export function readSamples(
  correlations: Correlation[],
  storedChannels: number,
  { rows, channels, polarizations }: Required<BlockRequest>,
  block: VisibilityBlock,
): void {
  const order = range(0, rows.length).sort((a, b) => rows[a] - rows[b]);
  const ascending = order.map((place) => rows[place]);
  polarizations.forEach((stored, polarization) => {
    const { visibilities, weights } = correlations[stored];
    for (const { start, count, offset } of runsOf(
      ascending,
      rowsPerBlock(PARTS_PER_BLOCK * storedChannels),
    )) {
      const span = [start * storedChannels, count * storedChannels] as const;
      const targetRows = order.subarray(offset, offset + count);
      copyRun(
        visibilities.numbers(...span),
        weights.numbers(...span),
        { targetRows, channels, polarization },
        block,
      );
    }
  });
}
