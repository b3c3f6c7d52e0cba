import { startClimb, stepUp, type Climb } from '../../science/inference/lbfgs.ts';
import {
  distinctPeaks,
  optimumOf,
  rankOptima,
  startingPoint,
  type Optimum,
} from '../../science/inference/optimise.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Cancellable } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { SAVE_INTERVAL_MS } from './chains.ts';
import { forOneBlock, type SamplingRun } from './sampling-run.ts';
import type { SamplingSettings } from './settings.ts';
import { problemOf, type ProblemTicket } from './shared-problem.ts';

/** A peak this little below the best, in log density, may hold a real share of the posterior. */
const RIVAL_DEPTH = 5;

/** Starts that end within this of the best have found it. */
const SAME_HEIGHT = 0.5;

interface ClimbInput {
  ticket: ProblemTicket;
  settings: SamplingSettings;
  index: number;
  climb?: Climb;
}

export function climbBlock(
  { ticket, settings, index, climb }: ClimbInput,
  context: Cancellable,
): Climb {
  const { posterior, starts } = problemOf(ticket);
  const state =
    climb ?? startClimb(posterior, startingPoint(posterior, settings.seed, index, starts));
  forOneBlock(context, () => {
    if (state.status === 'climbing') stepUp(posterior, state, settings.maxIterations);
    return state.status === 'climbing';
  });
  return state;
}

/** By start. JSON has null for one that is not done, and for a log density of −∞. */
type SavedOptima = ({
  x: number[];
  logDensity: number | null;
  iterations: number;
  converged: boolean;
} | null)[];

async function climbAll(
  run: SamplingRun,
  progress: (fraction: number) => void,
): Promise<Optimum[]> {
  const { ticket, settings, folder, job } = run;
  const saved = (folder.loadState('optima') ??
    new Array(settings.starts).fill(null)) as SavedOptima;
  const pending = [...saved.keys()].filter((index) => !saved[index]);
  let [doneCount, savedAt] = [saved.length - pending.length, performance.now()];
  try {
    await inLanes(2 * job.threads, pending, async (index) => {
      let climb: Climb | undefined;
      do {
        progress(doneCount / saved.length);
        climb = await job.compute(climbBlock, { ticket, settings, index, climb });
      } while (climb.status === 'climbing');
      saved[index] = { ...optimumOf(climb), x: [...climb.x] };
      doneCount++;
      if (performance.now() - savedAt < SAVE_INTERVAL_MS) return;
      folder.saveState('optima', saved);
      savedAt = performance.now();
    });
  } finally {
    folder.saveState('optima', saved);
  }
  return saved
    .filter((found) => found !== null)
    .map((found) => ({
      ...found,
      x: Float64Array.from(found.x),
      logDensity: found.logDensity ?? -Infinity,
    }));
}

/** The highest peak that the starts find, with a warning where it may not be the whole story. */
export async function searchPeak(
  run: SamplingRun,
  progress: (fraction: number) => void,
): Promise<Optimum> {
  const { problem, settings, job } = run;
  const ranked = rankOptima(await climbAll(run, progress));
  const [best] = ranked;
  const rivals = distinctPeaks(problem.posterior, ranked, RIVAL_DEPTH).slice(1);
  if (rivals.length > 0) {
    const gap = (best.logDensity - rivals[0].logDensity).toFixed(1);
    job.warn(
      `The posterior has ${counted(rivals.length, 'other peak')}, from ${gap} below the best in log density, which the result may leave out. --sampler nested weighs them all.`,
    );
  }
  if (ranked.length > 1 && ranked[1].logDensity < best.logDensity - SAME_HEIGHT) {
    job.warn(
      `Only one of ${settings.starts} starts reached the best peak, so there may be a better. Raise --starts.`,
    );
  }
  if (!best.converged && settings.sampler === 'optimise') {
    job.warn(
      `The optimiser was still climbing after ${counted(best.iterations, 'step')}. Raise --max-iterations.`,
    );
  }
  return best;
}
