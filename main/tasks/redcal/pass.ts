import type { Stretch } from '../../science/calibration/redundant/spectra.ts';
import { range } from '../../science/numerics/indices.ts';
import { inLanes } from '../framework/lanes.ts';
import { type Slab, slabReader } from './reading.ts';
import { type Feed, partsOf, type Solve, solveTime } from './solving.ts';

/** Short times are read together up to this size, and long ones in parts of the other. */
const SAMPLES_PER_BATCH = 2 ** 19;
const SAMPLES_PER_SLAB = 2 ** 22;
/** As read, as shared, and as solved. */
const BYTES_PER_SAMPLE = 60;

/** One pass over the data: firstcal and omnical at every time, for some polarizations. */
export async function solveFeeds(solve: Solve, feeds: Feed[], stage: string): Promise<void> {
  const { dataset, layout, job } = solve;
  const { timeJd, graph } = layout;
  const channelCount = solve.grid.cells.length;
  const perTime = (graph.groupOf.length + graph.antennaCount) * channelCount * feeds.length;
  const laneCount = job.threads + 1;
  const slabSamples = Math.min(SAMPLES_PER_SLAB, job.memoryBytes / (BYTES_PER_SAMPLE * laneCount));
  const batchSamples = Math.min(SAMPLES_PER_BATCH, slabSamples);
  const batches = partsOf([0, timeJd.length], 1, ([a, b]) => (b - a) * perTime <= batchSamples);
  const readers = Array.from({ length: laneCount }, () => slabReader(dataset, layout));
  let done = 0;
  job.progress(0, stage);
  await inLanes(laneCount, batches, async (times, lane) => {
    const read = (chosen: Feed[], baselines: Stretch, channels: Stretch): Slab =>
      readers[lane].read({
        times,
        polarizations: chosen.map(({ source }) => source).sort((a, b) => a - b),
        baselines,
        channels,
      });
    const whole =
      perTime <= slabSamples
        ? read(feeds, [0, graph.groupOf.length], [0, channelCount])
        : undefined;
    const units = [...range(...times)].flatMap((time) => feeds.map((feed) => ({ time, feed })));
    await inLanes(whole ? laneCount : 1, units, async ({ time, feed }) => {
      await solveTime(solve, feed, time, {
        slabSamples,
        read: (...part) => (whole ?? read([feed], ...part))(time, feed.source),
      });
      job.progress(++done / (timeJd.length * feeds.length));
    });
  });
  for (const reader of readers) reader.close();
}
