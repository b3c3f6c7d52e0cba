import type { Samples } from '../../science/filtering/samples.ts';
import type { Precision } from '../../science/visibilities/dataset.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Job } from '../framework/task.ts';

/** What one item under way works with. */
export interface Lane {
  compute: Job['compute'];
  /** Arrays that the pool shares. Each name's memory is used again for the lane's next item. */
  samples(name: string, count: number, precision: Precision): Samples;
}

interface Load {
  /** What one item under way takes. */
  bytesPerItem: number;
  /** In all the items together. */
  sampleCount: number;
}

/** Less than this is done sooner on the job's own thread than the pool can start. */
const FEWEST_POOLED_SAMPLES = 2 ** 19;

function laneOf(compute: Job['compute']): Lane {
  const buffers = new Map<string, SharedArrayBuffer>();
  return {
    compute,
    samples(name, count, precision) {
      const Data = precision === 'single' ? Float32Array : Float64Array;
      const dataBytes = 2 * count * Data.BYTES_PER_ELEMENT;
      let buffer = buffers.get(name);
      if (!buffer || buffer.byteLength < dataBytes + count)
        buffers.set(name, (buffer = new SharedArrayBuffer(dataBytes + count)));
      return {
        data:
          precision === 'single'
            ? new Float32Array(buffer, 0, 2 * count)
            : new Float64Array(buffer, 0, 2 * count),
        flags: new Uint8Array(buffer, dataBytes, count),
      };
    },
  };
}

/** Works through items with one more under way than there are threads, if the memory allows. */
export async function onPool<Item>(
  items: Item[],
  { bytesPerItem, sampleCount }: Load,
  job: Job,
  progress: (fraction: number) => void,
  work: (item: Item, lane: Lane) => Promise<void>,
): Promise<void> {
  const affordable = Math.floor(job.memoryBytes / bytesPerItem);
  const isSmall = sampleCount <= FEWEST_POOLED_SAMPLES;
  const count = isSmall ? 1 : Math.max(1, Math.min(job.threads + 1, affordable, items.length));
  const compute: Job['compute'] = async (block, input) =>
    count > 1 ? job.compute(block, input) : block(input, job);
  const lanes = Array.from({ length: count }, () => laneOf(compute));
  let done = 0;
  await inLanes(count, items, async (item, lane) => {
    job.checkpoint();
    await work(item, lanes[lane]);
    progress(++done / items.length);
  });
}
