import { type Firstcal, solveFirstcal } from '../../science/calibration/redundant/firstcal.ts';
import type { FrequencyGrid } from '../../science/calibration/redundant/frequency-grid.ts';
import type { RedundantLayout } from '../../science/calibration/redundant/layout.ts';
import { timeMetrics, type TimeMetrics } from '../../science/calibration/redundant/metrics.ts';
import { addTally, SOLUTION, type Tally } from '../../science/calibration/redundant/omnical.ts';
import {
  alignPiece,
  type Alignments,
  omnicalPiece,
} from '../../science/calibration/redundant/pieces.ts';
import type { Integration, Stretch } from '../../science/calibration/redundant/spectra.ts';
import type { JonesTerm } from '../../science/gains/metadata.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Job } from '../framework/task.ts';
import type { SolverSettings } from './settings.ts';
import type { SpectrumStore } from './store.ts';

export const redcalBlocks = { alignPiece, omnicalPiece };

/** The solve of one polarization. A pass over the data fills in what it finds. */
export interface Feed {
  term: JonesTerm;
  /** Its places among the dataset's polarizations, and among the solved ones. */
  source: number;
  place: number;
  /** [antenna] */
  isChosen: Uint8Array;
  times: TimeMetrics[];
  tally: Tally;
  /** [channel][baseline][real, imaginary, count], summed over time, if cross-talk is wanted. */
  residuals?: Float64Array;
}

export interface Solve {
  dataset: VisibilityDataset;
  layout: RedundantLayout;
  grid: FrequencyGrid;
  settings: SolverSettings;
  /** Each antenna's solutions, and then one more item whose χ² is the array's. */
  gains: SpectrumStore;
  visibilities?: SpectrumStore;
  job: Job;
}

/** About 20 ms of work. */
const SAMPLES_PER_PIECE = 2 ** 18;
/** The kernel's channels go in eights. */
const CHANNEL_STEP = 8;

/** Cuts a stretch into parts, each as long as fits, and at least one step. */
export function partsOf(
  [start, end]: Stretch,
  step: number,
  fits: (part: Stretch) => boolean,
): Stretch[] {
  const parts: Stretch[] = [];
  for (let first = start; first < end;) {
    let last = Math.min(first + step, end);
    while (last < end && fits([first, Math.min(last + step, end)]))
      last = Math.min(last + step, end);
    parts.push([first, last]);
    first = last;
  }
  return parts;
}

/** One time and polarization, in slabs of at most `slabSamples`. */
interface Source {
  slabSamples: number;
  read(baselines: Stretch, channels: Stretch): Integration;
}

/** Unlike `Promise.all`, it leaves nothing running when it fails. */
const allAtOnce = <Item>(items: Item[], work: (item: Item) => Promise<void>): Promise<void> =>
  inLanes(items.length, items, work);

async function align(
  { layout, grid, job }: Solve,
  feed: Feed,
  source: Source,
): Promise<Alignments> {
  const { graph } = layout;
  const { starts, groupOf } = graph;
  const { cells } = grid;
  const hasData = new Float64Array(groupOf.length);
  const alignments = new Float64Array(3 * groupOf.length);
  const cut = (groups: Stretch, most: number): Stretch[] =>
    partsOf(groups, 1, ([first, end]) => (starts[end] - starts[first]) * cells.length <= most);
  for (const slab of cut([0, starts.length - 1], source.slabSamples)) {
    const integration = source.read([starts[slab[0]], starts[slab[1]]], [0, cells.length]);
    await allAtOnce(cut(slab, SAMPLES_PER_PIECE), async (groups) => {
      const piece = { graph, integration, isChosen: feed.isChosen, groups, cells };
      const found = await job.compute(alignPiece, piece);
      alignments.set(found.alignments, 3 * starts[groups[0]]);
      hasData.set(found.hasData, starts[groups[0]]);
    });
  }
  return { alignments, hasData };
}

type Spectra = Record<'solutions' | 'chiSquared', Float64Array> & { visibilities?: Float64Array };

async function runOmnical(
  { dataset, layout: { graph }, settings, job }: Solve,
  { feed, source, firstcal }: { feed: Feed; source: Source; firstcal: Firstcal },
  into: Spectra,
): Promise<void> {
  const { frequency, width } = dataset.metadata.channels;
  const baselineCount = graph.groupOf.length;
  const { maxSlopes, maxIterations, convergence } = settings;
  const { residuals } = feed;
  const cut = (channels: Stretch, most: number): Stretch[] =>
    partsOf(channels, CHANNEL_STEP, ([first, end]) => (end - first) * baselineCount <= most);
  for (const slab of cut([0, frequency.length], source.slabSamples)) {
    const integration = source.read([0, baselineCount], slab);
    await allAtOnce(cut(slab, SAMPLES_PER_PIECE), async ([first, end]) => {
      const found = await job.compute(omnicalPiece, {
        graph,
        integration,
        firstcal,
        firstChannel: first,
        frequencies: frequency.slice(first, end),
        widths: width.slice(first, end),
        settings: { maxSlopes, maxIterations, tolerance: convergence },
        wants: residuals ? 'residuals' : into.visibilities ? 'visibilities' : 'gains',
      });
      addTally(feed.tally, found.tally);
      for (const name of ['solutions', 'chiSquared', 'visibilities'] as const) {
        const part = found[name];
        if (part) into[name]?.set(part, (first * part.length) / (end - first));
      }
      const start = 3 * first * baselineCount;
      if (residuals) found.residuals?.forEach((value, at) => (residuals[start + at] += value));
    });
  }
}

/** firstcal and omnical, for one time and polarization. */
export async function solveTime(
  solve: Solve,
  feed: Feed,
  time: number,
  source: Source,
): Promise<void> {
  const { graph } = solve.layout;
  const channelCount = solve.grid.cells.length;
  const measured = await align(solve, feed, source);
  const outcome = solveFirstcal(graph, solve.grid, measured, solve.settings.maxSlopes);
  const { firstcal } = outcome;
  const spectra: Spectra = {
    solutions: new Float64Array(SOLUTION.length * channelCount * graph.antennaCount).fill(NaN),
    chiSquared: new Float64Array(channelCount).fill(NaN),
    visibilities:
      solve.visibilities && new Float64Array(3 * channelCount * (graph.starts.length - 1)),
  };
  if (firstcal) await runOmnical(solve, { feed, source, firstcal }, spectra);
  feed.times[time] = timeMetrics(outcome, spectra);
  const totals = new Float64Array(SOLUTION.length * channelCount);
  spectra.chiSquared.forEach((total, channel) => {
    totals[SOLUTION.length * channel + SOLUTION.chiSquared] = total;
  });
  solve.gains.put(time, feed.place, spectra.solutions);
  solve.gains.put(time, feed.place, totals, graph.antennaCount);
  if (spectra.visibilities) solve.visibilities?.put(time, feed.place, spectra.visibilities);
}
