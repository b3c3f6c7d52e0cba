import { z } from 'zod';
import { type OpenedGains, openGains } from '../../formats/gain-formats.ts';
import { InputError } from '../../science/errors.ts';
import { cachingTimes } from '../../science/gains/cache.ts';
import type { Job } from '../framework/task.ts';

/** How solutions are matched to data, for every task that applies them. */
export const gainMatchingParameters = {
  nearestTime: z
    .boolean()
    .optional()
    .describe('let a time that no solution covers take the nearest'),
  delayConvention: z
    .enum(['minus', 'plus'])
    .optional()
    .describe('delays: the sign in exp(±2πi τν), by default minus'),
};

/** Opens gains as one dataset, and records every file of it with the job. */
export function openGainInputs(paths: string | string[], job: Job): OpenedGains {
  const gains = openGains(paths, { warn: job.warn });
  for (const path of gains.paths) job.addInput(path);
  return { ...gains, read: cachingTimes(gains) };
}

/** Names the files in a fault that the science finds, since it knows of none. */
export function blaming<Result>(paths: string[], action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const file = paths.length > 1 ? `${paths[0]} and ${paths.length - 1} more` : paths[0];
    throw new InputError(error.message, { file });
  }
}
