import { z } from 'zod';
import {
  findManifest,
  openSamples,
  readJsonIfWhole,
  type Sampler,
  type Samples,
  summaryPath,
} from '../../formats/samples/run.ts';
import {
  aroundMeanDirection,
  type ParameterSummary,
  summariseParameter,
} from '../../science/inference/summary.ts';
import type { FitSummary } from '../../tasks/sampling/summary.ts';
import { defineView } from './view.ts';

export interface Trace {
  name: string;
  /** [chain][kept row], with the warm-up. */
  chains: Float64Array[];
  /** Absent until every chain has a few draws. */
  summary?: ParameterSummary & { best?: number };
}

export interface Chains {
  sampler: Sampler;
  warmup: number;
  draws: number;
  /** How far each chain has come. */
  rowCounts: number[];
  /** One row in so many is kept. */
  stride: number;
  traces: Trace[];
  /** [chain]: the rows after the warm-up that diverged. Only NUTS has them. */
  divergent?: number[][];
  /** Over every parameter once the run has finished, and until then over the traces. */
  worstRhat: number;
  leastEss: number;
  finished?: Pick<FitSummary, 'reducedChi2' | 'warnings' | 'logEvidence' | 'logEvidenceError'>;
}

const MOST_TRACES = 64;
const MOST_ROWS = 2000;
/** Of each chain, so that a long run is still quick to follow. */
const MOST_LIVE_DRAWS = 5000;
const LEAST_DRAWS = 4;

/** JSON holds NaN as null. */
function finishedSummary(folder: string): FitSummary | undefined {
  const revived = (value: unknown): unknown => {
    if (value === null) return NaN;
    if (typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(revived);
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, revived(one)]));
  };
  return revived(readJsonIfWhole(summaryPath(folder))) as FitSummary | undefined;
}

/** Of the chains that have left their warm-up, cut to the shortest. Some may be waiting for a core. */
function summarySoFar(chains: Float64Array[], warmup: number): ParameterSummary | undefined {
  const begun = chains.filter(({ length }) => length >= warmup + LEAST_DRAWS);
  if (begun.length === 0) return undefined;
  const end = Math.min(...begun.map(({ length }) => length));
  const start = Math.max(warmup, end - MOST_LIVE_DRAWS);
  return summariseParameter(begun.map((chain) => chain.subarray(start, end)));
}

/** An angle's chains are moved to one turn, so that they do not jump at its ends. */
function unwrapped(chains: Float64Array[], { parameters }: Samples, name: string): Float64Array[] {
  const wraps = parameters.find((parameter) => parameter.name === name)?.wraps;
  if (!wraps) return chains;
  const all = aroundMeanDirection(Float64Array.from(chains.flatMap((chain) => [...chain])), wraps);
  let end = 0;
  return chains.map(({ length }) => all.subarray(end, (end += length)));
}

function divergentRows(samples: Samples): number[][] | undefined {
  if (!samples.statistics.includes('divergent')) return undefined;
  return samples
    .statistic('divergent')
    .map((flags) =>
      [...flags.keys()].filter((row) => flags[row]).map((row) => samples.warmup + row),
    );
}

/** The chains of a fit as far as they have come, or null before it has any. */
export default defineView({
  parameters: z.object({ folder: z.string().min(1), moment: z.string().optional() }),
  compute({ folder }): Chains | null {
    if (!findManifest(folder)) return null;
    const finished = finishedSummary(folder);
    const samples = openSamples(folder);
    const { sampler, warmup, draws, headline, parameters } = samples;
    const names = (headline.length > 0 ? headline : parameters.map(({ name }) => name)).slice(
      0,
      MOST_TRACES,
    );
    const columns = samples.read(names, 0);
    const stride = Math.ceil((warmup + draws) / MOST_ROWS);
    const traces = names.map((name, index): Trace => {
      const chains = unwrapped(columns[index], samples, name);
      return {
        name,
        chains: chains.map((chain) => chain.filter((_, row) => row % stride === 0)),
        summary: finished?.parameters[name] ?? summarySoFar(chains, warmup),
      };
    });
    const mixing = traces.flatMap(({ summary }) => (summary && summary.rhat > 0 ? [summary] : []));
    const extreme = (pick: (...values: number[]) => number, values: number[]): number =>
      values.length > 0 ? pick(...values) : NaN;
    const [rhats, sizes] = [
      mixing.map(({ rhat }) => rhat),
      mixing.flatMap(({ ess, essTail }) => [ess, essTail]),
    ];
    return {
      ...{ sampler, warmup, draws, stride, traces },
      rowCounts: columns[0].map(({ length }) => length),
      divergent: divergentRows(samples),
      worstRhat: finished?.worstRhat ?? extreme(Math.max, rhats),
      leastEss: finished?.leastEss ?? extreme(Math.min, sizes.filter(Number.isFinite)),
      finished: finished && {
        reducedChi2: finished.reducedChi2,
        warnings: finished.warnings,
        logEvidence: finished.logEvidence,
        logEvidenceError: finished.logEvidenceError,
      },
    };
  },
});
