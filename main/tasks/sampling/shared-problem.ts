import { createHash, randomUUID } from 'node:crypto';
import { InputError } from '../../science/errors.ts';
import { startingPoint } from '../../science/inference/optimise.ts';
import { openProblem, type ProblemFiles, type VlbiProblem } from '../vlbi/problem.ts';

/** What a block needs to find its job's posterior, on whichever thread it runs. */
export interface ProblemTicket {
  id: string;
  files: ProblemFiles;
  fingerprint: string;
}

/** Odd, so that they are plain draws from the prior. */
const PROBES = [1, 3, 5];

/** As many as there can be jobs at once. */
const MOST_KEPT = 3;

/**
 * A digest of what the posterior does at a few points. It changes with the model, the priors, the
 * data and our own arithmetic, but not when a file is moved or a comment is edited.
 */
function fingerprintOf({ posterior, samplingSpace, starts, derived }: VlbiProblem): string {
  const hash = createHash('sha256').update(JSON.stringify([posterior.prior.slots, starts]));
  for (const probe of PROBES) {
    const x = startingPoint(posterior, 0, probe);
    const [gradient, theta] = [x.slice(), new Float64Array(posterior.prior.size)];
    const logDensity = samplingSpace().density.evaluate(x, gradient);
    posterior.prior.fromFlat(x, theta);
    hash.update(JSON.stringify([logDensity, [...gradient], [...theta], derived(theta)]));
  }
  return hash.digest('hex');
}

export function ticketFor(problem: VlbiProblem, files: ProblemFiles): ProblemTicket {
  return { id: randomUUID(), files, fingerprint: fingerprintOf(problem) };
}

const opened = new Map<string, VlbiProblem>();

/** Each thread opens a job's files once. */
export function problemOf({ id, files, fingerprint }: ProblemTicket): VlbiProblem {
  const known = opened.get(id);
  if (known) return known;
  const problem = openProblem(files);
  if (fingerprintOf(problem) !== fingerprint) {
    const cause = 'it, or the data, changed while it was being fitted. Run the fit again.';
    throw new InputError(cause, { file: files.modelFile });
  }
  for (const stale of [...opened.keys()].slice(0, 1 - MOST_KEPT)) opened.delete(stale);
  opened.set(id, problem);
  return problem;
}
