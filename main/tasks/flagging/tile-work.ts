import type { Samples } from '../../science/flagging/search.ts';
import {
  mostTileSamples,
  type Night,
  type Tile,
  tilesOf,
  type Tiling,
} from '../../science/flagging/tiles.ts';
import type { ProgressCallback, VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Job } from '../framework/task.ts';

/** A dataset, and where to report a pass over it. */
export interface Pass {
  dataset: VisibilityDataset;
  night: Night;
  job: Job;
  progress: ProgressCallback;
}

/** As read and as shared, and the search's planes of doubles. */
const BYTES_PER_SAMPLE = 100;

/** One more tile than there are threads, so that reading overlaps work, if the memory allows. */
function laneCount({ threads, memoryBytes }: Job, tileSamples: number): number {
  return Math.max(
    1,
    Math.min(threads + 1, Math.floor(memoryBytes / (BYTES_PER_SAMPLE * tileSamples))),
  );
}

/** Reads each tile into memory that the pool shares, while other tiles are being worked on. */
export async function forEachTile(
  { dataset, night, job, progress }: Pass,
  tiling: Tiling,
  work: (tile: Tile, samples: Samples) => Promise<void>,
): Promise<void> {
  const buffers: (SharedArrayBuffer | undefined)[] = [];
  await inLanes(
    laneCount(job, mostTileSamples(night, tiling)),
    tilesOf(night, tiling),
    async ({ fractionDone, ...tile }, lane) => {
      progress(fractionDone);
      const { data, flags, rowCount, channelCount, polarizationCount } = dataset.read({
        rows: tile.rows,
      });
      const bytes = data.byteLength + flags.length;
      let buffer = buffers[lane];
      if (!buffer || buffer.byteLength < bytes)
        buffers[lane] = buffer = new SharedArrayBuffer(bytes);
      const samples: Samples = {
        rowCount,
        channelCount,
        polarizationCount,
        data:
          data instanceof Float32Array
            ? new Float32Array(buffer, 0, data.length)
            : new Float64Array(buffer, 0, data.length),
        flags: new Uint8Array(buffer, data.byteLength, flags.length),
      };
      samples.data.set(data);
      samples.flags.set(flags);
      await work(tile, samples);
    },
  );
}
