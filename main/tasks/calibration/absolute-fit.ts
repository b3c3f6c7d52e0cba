import type { Lattice } from '../../science/calibration/absolute/lattice.ts';
import type { Stopping } from '../../science/calibration/absolute/slope.ts';
import {
  type AbsoluteSolution,
  absoluteSolver,
  type Band,
} from '../../science/calibration/absolute/solve.ts';
import { type Comparer, isMeasured } from '../../science/calibration/model/comparison.ts';
import type { Target } from '../../science/calibration/model/part.ts';
import { addParallelHand, cellWidth } from '../../science/calibration/model/sums.ts';
import { gather, type Indices, range } from '../../science/numerics/indices.ts';
import type { VisibilityBlock } from '../../science/visibilities/dataset.ts';
import { groupByRank } from '../../science/visibilities/groups.ts';
import type { Rows } from '../../science/visibilities/metadata.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Cancellable, Job } from '../framework/task.ts';
import { blocksOfRows, laneMemory } from './solving.ts';

interface Work extends Stopping {
  lattice: Pick<Lattice, 'steps' | 'dimensions'>;
  band: Band;
  /** [time][group][channel][cell] */
  sums: Float64Array;
  timeCount: number;
}

export function solveDegeneracies(work: Work, job: Cancellable): AbsoluteSolution[] {
  const solve = absoluteSolver(work.lattice, work.band, work);
  const length = work.sums.length / work.timeCount;
  return Array.from({ length: work.timeCount }, (_, time) => {
    job.checkpoint();
    return solve(work.sums.subarray(time * length, (time + 1) * length));
  });
}

export interface AbsoluteProblem extends Stopping {
  target: Target;
  /** Of data that the relative gains have calibrated. */
  comparer: Comparer;
  rows: Indices;
  band: Band;
  /** [polarization] */
  lattices: Lattice[];
}

export interface AbsoluteFit {
  /** [time] */
  solutions: (AbsoluteSolution | undefined)[];
  /** The antennas that have any good data. */
  heard: Set<number>;
}

/** Groups × channels × times in one piece of work. */
const CELLS_PER_BLOCK = 2 ** 17;

function listen(
  block: VisibilityBlock,
  rows: Indices,
  { antenna1, antenna2 }: Rows,
  fits: AbsoluteFit[],
): void {
  fits.forEach(({ heard }, polarization) => {
    rows.forEach((row, place) => {
      if (antenna1[row] === antenna2[row]) return;
      if (heard.has(antenna1[row]) && heard.has(antenna2[row])) return;
      for (let cell = place * block.channelCount; cell < (place + 1) * block.channelCount; cell++) {
        if (!isMeasured(block, cell * fits.length + polarization)) continue;
        heard.add(antenna1[row]).add(antenna2[row]);
        return;
      }
    });
  });
}

/** Sums each redundant group as the data stream past, while the pool solves earlier integrations. */
export async function fitDegeneracies(problem: AbsoluteProblem, job: Job): Promise<AbsoluteFit[]> {
  const { target, comparer, band, lattices, convergence, maxIterations } = problem;
  const { integrations, baselines } = target;
  const [timeCount, intervalCount] = [integrations.timeJd.length, band.offsets.length];
  const { members, starts } = groupByRank(integrations.ofRow, timeCount, problem.rows);
  const groupCounts = lattices.map(({ steps, dimensions }) => steps.length / dimensions || 0);
  const step = Math.ceil(CELLS_PER_BLOCK / (1 + Math.max(...groupCounts) * intervalCount));
  const fits = lattices.map((): AbsoluteFit => ({
    solutions: Array<undefined>(timeCount).fill(undefined),
    heard: new Set(),
  }));
  const [memory, intervals] = [laneMemory(), range(0, intervalCount)];
  const firsts = range(0, Math.ceil(timeCount / step)).map((batch) => batch * step);
  await inLanes(job.threads + 1, firsts, async (first, lane) => {
    job.progress((0.9 * first) / timeCount, 'Solving');
    const count = Math.min(step, timeCount - first);
    const sums = groupCounts.map((groups, polarization) =>
      memory(lane * lattices.length + polarization, count * groups * intervalCount * cellWidth(1)),
    );
    const all = members.slice(starts[first], starts[first + count]).sort();
    for (const rows of blocksOfRows(all, intervalCount * lattices.length)) {
      job.checkpoint();
      const comparison = comparer.read({ rows });
      listen(comparison.data, rows, target.metadata.rows, fits);
      const places = gather(baselines.ofRow, rows);
      lattices.forEach(({ groupOf, isReversed }, polarization) => {
        const slots = gather(groupOf, places).map((group, at) =>
          group < 0
            ? -1
            : (integrations.ofRow[rows[at]] - first) * groupCounts[polarization] + group,
        );
        const destination = { sums: sums[polarization], slots, intervals, intervalCount };
        addParallelHand(comparison, polarization, destination, gather(isReversed, places));
      });
    }
    for (const [polarization, { steps, dimensions }] of lattices.entries()) {
      if (dimensions === 0) continue;
      const work = { lattice: { steps, dimensions }, band, convergence, maxIterations };
      const solved = await job.compute(solveDegeneracies, {
        ...work,
        sums: sums[polarization],
        timeCount: count,
      });
      solved.forEach((solution, time) => (fits[polarization].solutions[first + time] = solution));
    }
  });
  return fits;
}
