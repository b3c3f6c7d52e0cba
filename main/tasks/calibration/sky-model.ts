import { z } from 'zod';
import { ifRecognised } from '../../formats/sources.ts';
import { listVisibilities } from '../../formats/visibility-formats.ts';
import type { Precision } from '../../science/visibilities/dataset.ts';
import { jobWithin } from '../framework/job-within.ts';
import type { Job } from '../framework/task.ts';
import { writeTemporaryTwin } from '../simulation/temporary-twin.ts';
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

const isSky = (paths: string[]): boolean =>
  paths.length === 1 && !ifRecognised(() => listVisibilities(paths));

/** Gives an action the files of model visibilities. A sky model is simulated for it, to `path`. */
export async function usingModelFiles<Result>(
  given: Parameters & { precision: Precision },
  path: string,
  job: Job,
  action: (files: string[], job: Job) => Promise<Result>,
): Promise<Result> {
  if (!isSky(given.model)) return action(given.model, job);
  const simulation = { ...given, sky: given.model[0], tolerance: undefined };
  await writeTemporaryTwin(simulation, path, jobWithin(job, 0, SIMULATING_SHARE));
  return action([path], { ...jobWithin(job, SIMULATING_SHARE, 1), addInput: () => undefined });
}
