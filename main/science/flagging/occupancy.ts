import { timeAxis } from '../visibilities/axes.ts';
import {
  blocksOf,
  type ProgressCallback,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import { flagNonFinite } from './layers.ts';
import type { Plane } from './plane.ts';

/** The share of baselines and polarizations that is flagged, at each distinct time and channel. */
export function flagOccupancy(dataset: VisibilityDataset, progress?: ProgressCallback): Plane {
  const times = timeAxis(dataset.metadata.rows);
  const [timeCount, channelCount] = [
    times.values.length,
    dataset.metadata.channels.frequency.length,
  ];
  const flagged = new Float64Array(timeCount * channelCount);
  const samples = new Float64Array(timeCount);
  for (const { firstRow, block } of blocksOf(dataset, progress)) {
    flagNonFinite(block);
    for (let row = 0, at = 0; row < block.rowCount; row++) {
      const time = times.ofRow[firstRow + row];
      samples[time] += block.polarizationCount;
      for (let pixel = time * channelCount; pixel < (time + 1) * channelCount; pixel++) {
        for (let place = 0; place < block.polarizationCount; place++)
          flagged[pixel] += block.flags[at++];
      }
    }
  }
  return {
    timeCount,
    channelCount,
    values: flagged.map((count, pixel) => count / samples[Math.floor(pixel / channelCount)]),
  };
}
