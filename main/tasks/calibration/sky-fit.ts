import type { Comparer, Comparison } from '../../science/calibration/model/comparison.ts';
import type { Target } from '../../science/calibration/model/part.ts';
import {
  addMatrices,
  addParallelHand,
  cellWidth,
  type MatrixSize,
} from '../../science/calibration/model/sums.ts';
import type { TimeIntervals } from '../../science/calibration/sky/intervals.ts';
import { type Network, networkOf } from '../../science/calibration/sky/network.ts';
import {
  type SkySolution,
  solveIntervals,
  type StefcalSettings,
} from '../../science/calibration/sky/stefcal.ts';
import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import type { JonesTerm } from '../../science/gains/metadata.ts';
import { gather, type Indices, indicesWhere, range } from '../../science/numerics/indices.ts';
import { groupByRank, membersOf } from '../../science/visibilities/groups.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Cancellable, Job } from '../framework/task.ts';
import { blocksOfRows, laneMemory, projectedLength } from './solving.ts';

interface Work {
  network: Network;
  /** [baseline][interval][cell] */
  sums: Float64Array;
  size: MatrixSize;
  intervals: [first: number, end: number, count: number];
  settings: StefcalSettings;
}

export function solveSkyGains(work: Work, job: Cancellable): (SkySolution | undefined)[] {
  const solutions = solveIntervals(
    work.network,
    work.sums,
    work.size,
    work.intervals,
    work.settings,
  );
  return Array.from(solutions, (solution) => (job.checkpoint(), solution));
}

export interface SkyProblem {
  target: Target;
  comparer: Comparer;
  rows: Indices;
  antennas: Int32Array;
  jones: JonesTerm[];
  size: MatrixSize;
  times: TimeIntervals;
  intervalOfChannel: Indices;
  channelIntervalCount: number;
  /** The shortest and longest projected baselines to use, in wavelengths. */
  wavelengths: [number, number];
  settings: StefcalSettings;
}

export interface SolutionSink {
  put(channel: number, time: number, plane: number, solution: SkySolution): void;
  /** Every solution of this time has been put. */
  finish(time: number): void;
}

/** Where xx, xy, yx and yy lie among Jones terms in the order xx, yy, xy, yx. */
const TERM_OF_ELEMENT = Int32Array.of(0, 2, 3, 1);

/** The sums of one time interval are kept for as many channels as fit in this. */
const MOST_TILE_BYTES = 2 ** 26;

/** Of sums, in one piece of work. */
const BLOCK_BYTES = 2 ** 24;

/** One is summed while the pool solves the other. */
const LANES = 2;

function cutByWavelengths(
  { weights, data }: Comparison,
  { rows, channels }: { rows: Indices; channels: Indices },
  { target: { metadata }, wavelengths: [least, most] }: SkyProblem,
): void {
  if (least === 0 && most === Infinity) return;
  const count = data.polarizationCount;
  rows.forEach((row, rowPlace) => {
    const seconds = projectedLength(metadata.rows, row) / SPEED_OF_LIGHT;
    channels.forEach((channel, place) => {
      const length = seconds * metadata.channels.frequency[channel];
      const first = (rowPlace * channels.length + place) * count;
      if (length < least || length > most) weights.fill(0, first, first + count);
    });
  });
}

/** Adds some rows to each plane's sums, for the channel intervals from `first` on. */
function sumTile(
  problem: SkyProblem,
  all: Indices,
  [first, intervalCount]: [number, number],
  planes: Float64Array[],
  job: Job,
): void {
  const { target, comparer, intervalOfChannel, jones, size } = problem;
  const channels = indicesWhere(intervalOfChannel.length, (channel) => {
    const place = intervalOfChannel[channel] - first;
    return place >= 0 && place < intervalCount;
  });
  const intervals = gather(intervalOfChannel, channels).map((interval) => interval - first);
  const places = Int32Array.from(jones, (term) => target.metadata.polarizations.indexOf(term));
  for (const rows of blocksOfRows(all, channels.length * jones.length)) {
    job.checkpoint();
    const comparison = comparer.read({ rows, channels });
    cutByWavelengths(comparison, { rows, channels }, problem);
    const slots = gather(target.baselines.ofRow, rows);
    planes.forEach((sums, plane) => {
      const destination = { sums, slots, intervals, intervalCount };
      if (size === 1) addParallelHand(comparison, places[plane], destination);
      else addMatrices(comparison, gather(places, TERM_OF_ELEMENT), destination);
    });
  }
}

/** Sums the data as they stream past, while the pool solves the intervals before. */
export async function fitSkyGains(
  problem: SkyProblem,
  sink: SolutionSink,
  job: Job,
): Promise<void> {
  const {
    target,
    antennas,
    jones,
    size,
    times,
    channelIntervalCount: intervalCount,
    settings,
  } = problem;
  const { pairs } = target.baselines;
  const places = new Map(Array.from(antennas, (number, place) => [number, place]));
  const [first, second] = [0, 1].map((end) =>
    Int32Array.from(pairs, (pair) => places.get(pair[end]) ?? 0),
  );
  const network = networkOf(first, second, antennas.length);
  const timeCount = times.times.timeJd.length;
  const byTime = groupByRank(
    gather(times.ofIntegration, target.integrations.ofRow),
    timeCount,
    problem.rows,
  );
  const planes = range(0, jones.length / size ** 2);
  const perInterval = pairs.length * cellWidth(size);
  const tileBytes = Math.min(MOST_TILE_BYTES, job.memoryBytes / (2 * LANES));
  const tileCount = Math.min(
    intervalCount,
    Math.ceil((8 * perInterval * planes.length * intervalCount) / tileBytes),
  );
  const [memory, tilesDone] = [laneMemory(), new Int32Array(timeCount)];
  await inLanes(LANES, range(0, timeCount * tileCount), async (tile, lane) => {
    job.progress((0.9 * tile) / (timeCount * tileCount), 'Solving');
    const time = Math.floor(tile / tileCount);
    const [start, end] = [0, 1].map((side) =>
      Math.floor((((tile % tileCount) + side) * intervalCount) / tileCount),
    );
    const count = end - start;
    const sums = Array.from(planes, (plane) =>
      memory(lane * planes.length + plane, perInterval * count),
    );
    sumTile(problem, membersOf(byTime, time), [start, count], sums, job);
    const shares = Math.max(
      Math.ceil(job.threads / planes.length),
      Math.ceil((8 * perInterval * count) / BLOCK_BYTES),
    );
    const step = Math.ceil(count / shares);
    const pieces = range(0, Math.ceil(count / step) * planes.length);
    await inLanes(job.threads + 1, pieces, async (piece) => {
      const [plane, from] = [piece % planes.length, step * Math.floor(piece / planes.length)];
      const intervals: Work['intervals'] = [from, Math.min(count, from + step), count];
      const solved = await job.compute(solveSkyGains, {
        network,
        sums: sums[plane],
        size,
        intervals,
        settings,
      });
      solved.forEach(
        (solution, at) => solution && sink.put(start + from + at, time, plane, solution),
      );
    });
    if (++tilesDone[time] === tileCount) sink.finish(time);
  });
}
