import { tablePath } from '../../formats/samples/run.ts';
import { continueTable, readColumns, readRows } from '../../formats/samples/table.ts';
import {
  evidenceOf,
  resampleEqual,
  type Evidence,
} from '../../science/inference/nested/evidence.ts';
import {
  logRemainder,
  nestedStepper,
  startNested,
  type NestedState,
} from '../../science/inference/nested/run.ts';
import { STREAMS } from '../../science/inference/streams.ts';
import { summariseParameter } from '../../science/inference/summary.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { stageOf } from '../framework/stages.ts';
import type { Cancellable } from '../framework/task.ts';
import { runChains, type Stretch } from './chains.ts';
import {
  forOneBlock,
  parameterRow,
  type SamplerOutcome,
  type SamplingRun,
} from './sampling-run.ts';
import type { SamplingSettings } from './settings.ts';
import { problemOf, type ProblemTicket } from './shared-problem.ts';

export const NESTED_STATISTICS = ['logLikelihood', 'liveCount'] as const;

interface NestedInput {
  ticket: ProblemTicket;
  settings: SamplingSettings;
  chain: number;
  state?: NestedState;
}

/** A guess, since the depth of the posterior is not known until it is reached. */
function fractionDone(state: NestedState, settings: SamplingSettings, dimension: number): number {
  if (state.live.length === 0) return 1;
  const ahead =
    0.1 + dimension * Math.log1p(Math.max(0, logRemainder(state, settings)) / dimension);
  return state.logVolume / (state.logVolume - ahead);
}

export function nestedBlock(input: NestedInput, context: Cancellable): Stretch<NestedState> {
  const { ticket, settings, chain } = input;
  const problem = problemOf(ticket);
  const state = structuredClone(input.state) ?? startNested(problem.posterior, settings, chain);
  const step = nestedStepper(problem.posterior, settings, state);
  const rows: number[] = [];
  forOneBlock(context, () => {
    for (const { logLikelihood, liveCount, theta } of step()) {
      rows.push(logLikelihood, liveCount, ...parameterRow(problem, theta));
    }
    return state.live.length > 0;
  });
  const fraction = fractionDone(state, settings, problem.posterior.dimension);
  return { state, rows: Float64Array.from(rows), fraction };
}

/** The chains of a nested fit are equal-weight draws from all its runs together. */
function writeEqualDraws(
  { folder, settings }: SamplingRun,
  paths: string[],
  { weights }: Evidence,
): void {
  const { chains, draws, seed } = settings;
  const points = weights.flatMap((own, run) => Array.from(own, (_, row) => ({ run, row })));
  const random = seededRandom(seed, STREAMS.resampling);
  const chosen = resampleEqual(
    points,
    weights.flatMap((own) => [...own]),
    chains * draws,
    random,
  );
  const columnCount = NESTED_STATISTICS.length + folder.manifest.parameters.length;
  for (let chain = 0; chain < chains; chain++) {
    const own = chosen.slice(chain * draws, (chain + 1) * draws);
    const values = new Float64Array(draws * columnCount);
    paths.forEach((path, run) => {
      const places = [...own.keys()].filter((place) => own[place].run === run);
      const rows = readRows(
        path,
        places.map((place) => own[place].row),
      );
      rows.forEach((row, k) => values.set(row, places[k] * columnCount));
    });
    const table = continueTable(tablePath(folder.path, 'chain', chain), {
      rowCount: 0,
      columnCount,
    });
    table.append(values);
    table.sync();
    table.close();
  }
}

function warnIfRunsDisagree({ job }: SamplingRun, runs: Evidence[], whole: Evidence): void {
  const pulls = runs.map(
    (one) => (one.logEvidence - whole.logEvidence) / (one.logEvidenceError || 1),
  );
  if (Math.hypot(...pulls) <= 2 * Math.sqrt(runs.length)) return;
  const found = runs.map(({ logEvidence }) => logEvidence.toFixed(1)).join(', ');
  job.warn(
    `The runs' log evidences (${found}) differ by more than their errors, so some missed a peak or mixed poorly. Raise --live-points or --slices-per-dimension.`,
  );
}

export async function sampleByNesting(run: SamplingRun): Promise<SamplerOutcome> {
  const { problem, ticket, settings, folder, job } = run;
  const first = NESTED_STATISTICS.length;
  await runChains<NestedState>(run, {
    kind: 'dead',
    columnCount: first + folder.manifest.parameters.length,
    advance: (chain, state) => job.compute(nestedBlock, { ticket, settings, chain, state }),
    progress: stageOf(job, 'Sampling', 0, 0.95),
  });
  const paths = Array.from({ length: settings.chains }, (_, chain) =>
    tablePath(folder.path, 'dead', chain),
  );
  const deaths = paths.map((path) => {
    const [logLikelihood, liveCount] = readColumns(path, [0, 1]);
    return { logLikelihood, liveCount };
  });
  const whole = evidenceOf(deaths);
  const separate = deaths.map((own) => evidenceOf([own]));
  warnIfRunsDisagree(run, separate, whole);
  writeEqualDraws(run, paths, whole);
  const tops = deaths.map(({ logLikelihood }) => logLikelihood[logLikelihood.length - 1]);
  const bestRun = tops.indexOf(Math.max(...tops));
  const [bestRow] = readRows(paths[bestRun], [deaths[bestRun].liveCount.length - 1]);
  const { logEvidence, logEvidenceError, information } = whole;
  const ess = Math.min(whole.effectiveCount, settings.chains * settings.draws);
  return {
    best: bestRow.slice(first, first + problem.posterior.prior.size),
    details: { logEvidence, logEvidenceError, information },
    // Shuffled draws always seem to agree, so R-hat compares the runs, each by its own weights.
    amend(index) {
      const byRun = paths.map((path, chain) => {
        const random = seededRandom(settings.seed, STREAMS.resampling, chain);
        const [values] = readColumns(path, [first + index]);
        return resampleEqual(values, separate[chain].weights[0], settings.draws, random);
      });
      const { rhat, essTail } = summariseParameter(byRun, folder.manifest.parameters[index].wraps);
      return { rhat, ess: Number.isNaN(rhat) ? NaN : ess, essTail: Math.min(ess, essTail) };
    },
  };
}
