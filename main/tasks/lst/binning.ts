import { CellSorter } from '../../science/lst/cells.ts';
import { type Load, loadsOf } from '../../science/lst/loads.ts';
import type { BinPlan } from '../../science/lst/plan.ts';
import { type Clipping, reduceStack, type Samples, type Stack } from '../../science/lst/stack.ts';
import { type Indices, range } from '../../science/numerics/indices.ts';
import type {
  ComplexArray,
  ProgressCallback,
  VisibilityBlock,
  VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Job } from '../framework/task.ts';
import { OpenFiles } from './inputs.ts';
import { Lane, partOf, sampleBytes } from './lane.ts';

export interface Binning extends Clipping {
  plan: BinPlan;
  group: number;
  rephase: boolean;
  /** Given the parts of the result in any order. Their arrays are reused once it returns. */
  write: (part: BinnedPart) => void;
  progress: ProgressCallback;
}

export interface BinnedPart {
  means: VisibilityBlock;
  deviations: ComplexArray;
  firstRow: number;
  firstChannel: number;
}

/** A night's samples: those read, those that were not flagged, and those that were not clipped. */
export interface Tally {
  read: number;
  usable: number;
  kept: number;
}

/** HDF5 takes one call at a time, so one load is read while another is binned. */
const LANES = 2;
const LOAD_BYTES = 64e6;

/** Shared memory is freed only once every thread has collected it, so it is kept for the next run. */
const spareLanes: Lane[] = [];

function readInto(
  dataset: VisibilityDataset,
  { rows, start }: { rows: Indices; start: number },
  channels: Indices,
  samples: Samples,
): void {
  if (rows.length === 0) return;
  const polarizationCount = dataset.metadata.polarizations.length;
  const into = {
    rowCount: rows.length,
    channelCount: channels.length,
    polarizationCount,
    ...partOf(samples, start, rows.length * channels.length * polarizationCount),
  };
  const fits = into.data instanceof Float32Array === (dataset.precision === 'single');
  const block = dataset.read({ rows, channels }, fits ? { into } : {});
  if (block === into) return;
  into.data.set(block.data);
  into.flags.set(block.flags);
  into.sampleCounts.set(block.sampleCounts);
}

/** A task that calls {@link binGroup} lists this among its blocks. */
export const stackBlock = (stack: Stack): Uint32Array => reduceStack(stack);

/** Bins one group of nights on the pool, and gives each night's tally. */
export async function binGroup(binning: Binning, job: Job): Promise<Map<number, Tally>> {
  const { plan, group, clipSigma, clipLeast } = binning;
  const loadBytes = Math.floor(Math.min(LOAD_BYTES, job.memoryBytes / (4 * LANES)));
  const lanes = Array.from({ length: LANES }, () => spareLanes.pop() ?? new Lane());
  const sorter = new CellSorter(plan, binning.rephase);
  const files = new OpenFiles(plan.files, sorter);
  const tallies = new Map<number, Tally>();

  async function bin(load: Load, lane: number): Promise<void> {
    const firstRow = load.places.start * plan.baselines.length + load.baselines.start;
    binning.progress(firstRow / (plan.bins.length * plan.baselines.length));
    const arrays = lanes[lane].arraysFor(plan, load, loadBytes);
    const channels = range(load.channels.start, load.channels.end);
    sorter.begin(load);
    for (const { file, isLastUse } of load.files) {
      job.checkpoint();
      files.use(file, isLastUse, ({ dataset, index }) =>
        readInto(dataset, sorter.take(load, index), channels, arrays.samples),
      );
    }
    const { nights, ...rows } = sorter.finish();
    const frequencies = plan.header.channels.frequency.slice(
      load.channels.start,
      load.channels.end,
    );
    const stack = { ...arrays, ...rows, frequencies, clipSigma, clipLeast };
    const counts = await job.compute(stackBlock, stack);
    binning.write({ ...arrays, firstRow, firstChannel: load.channels.start });
    const width = rows.layouts.length / nights.length;
    nights.forEach((night, row) => {
      const tally = tallies.get(night) ?? { read: 0, usable: 0, kept: 0 };
      tally.read += channels.length * rows.layouts[width * row + 1];
      tally.usable += counts[2 * row];
      tally.kept += counts[2 * row + 1];
      tallies.set(night, tally);
    });
  }

  try {
    await inLanes(LANES, loadsOf(plan, group, loadBytes / sampleBytes(plan.precision)), bin);
  } finally {
    files.close();
  }
  spareLanes.push(...lanes);
  return tallies;
}
