import { openSamples, type Sampler } from '../../formats/samples/run.ts';
import { summariseParameter, type ParameterSummary } from '../../science/inference/summary.ts';
import type { ChiSquared } from '../../science/vlbi/fitting/diagnostics.ts';
import { parameterRow, type SamplerOutcome, type SamplingRun } from './sampling-run.ts';

/** What `fit` prints and keeps in summary.json. JSON has null where a number here is NaN. */
export interface FitSummary extends ChiSquared, Omit<SamplerOutcome['details'], 'divergences'> {
  sampler: Sampler;
  seed: number;
  chains: number;
  warmup: number;
  draws: number;
  /** `best` is the value in the best fit, which χ² and the residuals are of. */
  parameters: Record<string, ParameterSummary & { best: number }>;
  headline: string[];
  /** Over every parameter. */
  worstRhat: number;
  leastEss: number;
  divergences: number;
  warnings: string[];
  /** The products in the folder, beside samples/. */
  files: string[];
}

/** Both as Vehtari et al. (2021) advise. */
const MOST_RHAT = 1.01;
const LEAST_ESS_PER_CHAIN = 100;

/** In pixels. */
const FIRM_CENTROID_SD = 0.05;

const GROUP_BYTES = 32e6;

/** A few columns at a time, so that memory does not grow with the run. */
function summariseParameters(run: SamplingRun, outcome: SamplerOutcome): FitSummary['parameters'] {
  const samples = openSamples(run.folder.path);
  const { parameters, chains, draws } = samples;
  const best = parameterRow(run.problem, outcome.best);
  const groupSize = Math.ceil(GROUP_BYTES / (8 * chains * draws));
  let group: Float64Array[][] = [];
  return Object.fromEntries(
    parameters.map(({ name, wraps }, index) => {
      run.job.progress(0.95 + (0.02 * index) / parameters.length, 'Summarising');
      if (index % groupSize === 0) {
        group = samples.read(parameters.slice(index, index + groupSize).map((one) => one.name));
      }
      const own = summariseParameter(group[index % groupSize], wraps);
      return [name, { ...own, ...outcome.amend?.(index), best: best[index] }];
    }),
  );
}

/** The parameter with the greatest value of a measure, and that value. */
function worst(
  parameters: FitSummary['parameters'],
  measure: (one: ParameterSummary) => number,
): [string, number] {
  return Object.entries(parameters)
    .map(([name, one]): [string, number] => [name, measure(one)])
    .reduce((a, b) => (Number.isNaN(a[1]) || b[1] > a[1] ? b : a));
}

/** Free phases leave an image's position to its prior, and chains are slow to cross a wide one. */
function driftHint({ problem }: SamplingRun, unmixed: string): string {
  const quantity = problem.instrumentParameters.find(({ name }) => name === unmixed)?.quantity;
  const isLoose = Object.values(problem.model.parameters).some(
    (one) => 'field' in one && (one.field.centroidSd ?? Infinity) > FIRM_CENTROID_SD,
  );
  if (!isLoose || !quantity?.endsWith('.phase')) return '';
  return ` The image may be drifting, and the phases with it: set its centroidSd to ${FIRM_CENTROID_SD}.`;
}

export function summariseFit(
  run: SamplingRun,
  outcome: SamplerOutcome,
): Omit<FitSummary, 'warnings' | 'files'> {
  const { problem, settings, job } = run;
  const { sampler, chains, warmup, draws, headline } = run.folder.manifest;
  const parameters = summariseParameters(run, outcome);
  const [unmixed, worstRhat] = worst(parameters, ({ rhat }) => rhat);
  const [scarcest, negatedEss] = worst(parameters, ({ ess, essTail }) => -Math.min(ess, essTail));
  const remedy = sampler === 'nested' ? 'Raise --live-points.' : 'Raise --warmup and --draws.';
  if (worstRhat > MOST_RHAT) {
    job.warn(
      `R-hat is ${worstRhat.toFixed(3)} for ${unmixed}, above ${MOST_RHAT}: the chains do not yet agree. ${remedy}${driftHint(run, unmixed)}`,
    );
  }
  if (-negatedEss < LEAST_ESS_PER_CHAIN * chains) {
    job.warn(
      `The effective sample size of ${scarcest} is ${Math.round(-negatedEss)}, below ${LEAST_ESS_PER_CHAIN} a chain, so its interval is rough. ${remedy}`,
    );
  }
  if (sampler !== 'optimise' && Number.isNaN(worstRhat))
    job.warn(`The chains never moved. ${remedy}`);
  return {
    ...{ sampler, seed: settings.seed, chains, warmup, draws, parameters, headline },
    ...problem.chiSquared(outcome.best),
    ...{ worstRhat, leastEss: -negatedEss, divergences: NaN, ...outcome.details },
  };
}
