import type { Cancellable, Job } from '../framework/task.ts';
import type { VlbiProblem } from '../vlbi/problem.ts';
import type { RunFolder } from './run-folder.ts';
import type { SamplingSettings } from './settings.ts';
import type { ProblemTicket } from './shared-problem.ts';

/** What each stage of a fit works with. */
export interface SamplingRun {
  problem: VlbiProblem;
  ticket: ProblemTicket;
  settings: SamplingSettings;
  folder: RunFolder;
  job: Job;
}

/** What a sampler has to say, beside the chains that it leaves on disk. */
export interface SamplerOutcome {
  /** θ of the best fit. */
  best: Float64Array;
  /** Keys for the summary. */
  details: {
    divergences?: number;
    leapfrogSteps?: number;
    logEvidence?: number;
    logEvidenceError?: number;
    information?: number;
  };
  /** What replaces the chains' own summary of a parameter, by its place among them. */
  amend?(index: number): { mean?: number; rhat: number; ess: number; essTail: number };
}

const BLOCK_MS = 100;

/** Does `step` until it returns false, or the block has had its time. No result may depend on when. */
export function forOneBlock(context: Cancellable, step: () => boolean): void {
  const end = performance.now() + BLOCK_MS;
  while (step() && performance.now() < end) context.checkpoint();
}

/** The parameter columns of a table: θ, and then what the model derives from it. */
export function parameterRow({ derived }: VlbiProblem, theta: Float64Array): number[] {
  return [...theta, ...Object.values(derived(theta))];
}

export function thetaAt({ posterior: { prior } }: VlbiProblem, x: ArrayLike<number>): Float64Array {
  const theta = new Float64Array(prior.size);
  prior.fromFlat(Float64Array.from(x), theta);
  return theta;
}
