import type { z } from 'zod';
import { type OpenedVisibilities, openVisibilities } from '../formats/visibility-formats.ts';
import type { Job } from './framework/task.ts';

/** The parameters of every task that reads raw visibilities; spread them into its schema. */
export const readerParameters = {};

export type ReaderParameters = z.output<z.ZodObject<typeof readerParameters>>;

/** Opens a task's inputs as one dataset, and records every file of it with the job. */
export function openInputs(
  paths: string | string[],
  parameters: Partial<ReaderParameters>,
  job: Job,
): OpenedVisibilities {
  const dataset = openVisibilities(paths, { ...parameters, warn: job.warn });
  for (const path of dataset.paths) job.addInput(path);
  return dataset;
}
