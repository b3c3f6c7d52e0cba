import { z } from 'zod';
import { UnrecognisedError } from '../../formats/sources.ts';
import { listVisibilities } from '../../formats/visibility-formats.ts';
import type { Precision } from '../../science/visibilities/dataset.ts';
import type { Job } from '../framework/task.ts';
import twin from '../twin.task.ts';

/** How a sky model is simulated: twin's parameters, less its files and its numerics. */
export const simulationParameters = twin.parameters.omit({
  inputs: true,
  output: true,
  sky: true,
  keepFlags: true,
  precision: true,
  tolerance: true,
  profile: true,
}).shape;

export const simulationBlocks = twin.blocks;

type Parameters = z.output<z.ZodObject<typeof simulationParameters>> & {
  inputs: string[];
  model: string[];
};

/** Of the progress bar. */
const SIMULATING_SHARE = 0.5;

function isSky(paths: string[]): boolean {
  try {
    listVisibilities(paths);
    return false;
  } catch (error) {
    if (error instanceof UnrecognisedError && paths.length === 1) return true;
    throw error;
  }
}

/** Gives an action the files of model visibilities. A sky model is simulated for it, to `path`. */
export async function usingModelFiles<Result>(
  given: Parameters & { precision: Precision },
  path: string,
  job: Job,
  action: (files: string[], job: Job) => Promise<Result>,
): Promise<Result> {
  if (!isSky(given.model)) return action(given.model, job);
  await twin.run(
    { ...given, sky: given.model[0], output: 'model.uvh5', tolerance: undefined },
    {
      ...job,
      output: () => path,
      progress: (fraction, stage) => job.progress(SIMULATING_SHARE * fraction, stage),
    },
  );
  return action([path], {
    ...job,
    addInput: () => undefined,
    progress: (fraction, stage) =>
      job.progress(SIMULATING_SHARE + (1 - SIMULATING_SHARE) * fraction, stage),
  });
}
