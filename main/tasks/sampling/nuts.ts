import { openSamples, tablePath } from '../../formats/samples/run.ts';
import { readRows } from '../../formats/samples/table.ts';
import { chainStepper, startChain, type ChainState } from '../../science/inference/nuts/chain.ts';
import { stageOf } from '../framework/stages.ts';
import type { Cancellable } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { runChains, type Stretch } from './chains.ts';
import {
  forOneBlock,
  parameterRow,
  thetaAt,
  type SamplerOutcome,
  type SamplingRun,
} from './sampling-run.ts';
import { searchPeak } from './search.ts';
import type { SamplingSettings } from './settings.ts';
import { problemOf, type ProblemTicket } from './shared-problem.ts';

export const NUTS_STATISTICS = [
  'logDensity',
  'acceptance',
  'stepSize',
  'treeDepth',
  'leapfrogSteps',
  'divergent',
  'energy',
] as const;

interface NutsInput {
  ticket: ProblemTicket;
  settings: SamplingSettings;
  chain: number;
  peak: Float64Array;
  state?: ChainState;
}

export function nutsBlock(input: NutsInput, context: Cancellable): Stretch<ChainState> {
  const { ticket, settings, chain, peak } = input;
  const problem = problemOf(ticket);
  const space = problem.samplingSpace();
  const { density } = space;
  const centre = (): Float64Array =>
    density === problem.posterior ? peak : space.pointAt(thetaAt(problem, peak));
  const state = structuredClone(input.state) ?? startChain(density, centre(), chain, settings.seed);
  const step = chainStepper(density, settings, state);
  const total = settings.warmup + settings.draws;
  const rows: number[] = [];
  forOneBlock(context, () => {
    const statistics = step();
    const theta = space.thetaAt(Float64Array.from(state.place.slice(0, density.dimension)));
    for (const name of NUTS_STATISTICS) rows.push(statistics[name]);
    for (const value of parameterRow(problem, theta)) rows.push(value);
    return state.iteration < total;
  });
  return { state, rows: Float64Array.from(rows), fraction: state.iteration / total };
}

const sumOf = (chains: Float64Array[], term = (value: number): number => value): number =>
  chains.reduce((total, chain) => chain.reduce((sum, value) => sum + term(value), total), 0);

export async function sampleByNuts(run: SamplingRun): Promise<SamplerOutcome> {
  const { problem, ticket, settings, folder, job } = run;
  const peak = await searchPeak(run, stageOf(job, 'Optimising', 0, 0.15));
  await runChains<ChainState>(run, {
    kind: 'chain',
    columnCount: NUTS_STATISTICS.length + folder.manifest.parameters.length,
    advance: (chain, state) =>
      job.compute(nutsBlock, { ticket, settings, chain, peak: peak.x, state }),
    progress: stageOf(job, 'Sampling', 0.15, 0.95),
  });
  const samples = openSamples(folder.path);
  const [divergent, steps] = (['divergent', 'leapfrogSteps'] as const).map((name) =>
    samples.statistic(name),
  );
  const divergences = sumOf(divergent);
  const total = settings.chains * settings.draws;
  if (divergences > 0) {
    job.warn(
      `${divergences} of ${counted(total, 'draw')} diverged, so part of the posterior may be missed. Raise --target-acceptance, or keep the priors to valid models.`,
    );
  }
  const cutShort = sumOf(steps, (count) => (count === 2 ** settings.maxTreeDepth - 1 ? 1 : 0));
  if (cutShort > total / 10) {
    job.warn(
      `${cutShort} of ${counted(total, 'draw')} reached --max-tree-depth, so the chains move slowly. Raise it, or --warmup.`,
    );
  }
  let [best, highest] = [thetaAt(problem, peak.x), peak.logDensity];
  samples.statistic('logDensity').forEach((chain, index) => {
    const top = chain.reduce((most, value) => Math.max(most, value));
    if (top <= highest) return;
    const [row] = readRows(tablePath(folder.path, 'chain', index), [
      settings.warmup + chain.indexOf(top),
    ]);
    [best, highest] = [
      row.slice(NUTS_STATISTICS.length, NUTS_STATISTICS.length + best.length),
      top,
    ];
  });
  return { best, details: { divergences, leapfrogSteps: sumOf(steps) } };
}
