import { z } from 'zod';
import {
  type OpenedVisibilities,
  type OpenOptions,
  openVisibilities,
} from '../formats/visibility-formats.ts';
import type { Job } from './framework/task.ts';

/** The parameters of every task that reads raw visibilities; spread them into its schema. */
export const readerParameters = {
  column: z
    .enum(['data', 'corrected', 'model'])
    .optional()
    .describe('which visibilities of a Measurement Set or an FHD run'),
  observation: z
    .string()
    .optional()
    .describe('which observation, where an FHD folder holds several'),
  miriadPhasing: z
    .enum(['phased', 'drift'])
    .optional()
    .describe('how MIRIAD data are phased, where the file misleads'),
};

export type ReaderParameters = z.output<z.ZodObject<typeof readerParameters>>;

export function openOptionsOf({
  column,
  observation,
  miriadPhasing,
}: Partial<ReaderParameters>): OpenOptions {
  return {
    model: column && column === 'model',
    observation,
    projected: miriadPhasing && miriadPhasing === 'phased',
  };
}

/** Opens a task's inputs as one dataset, and records every file of it with the job. */
export function openInputs(
  paths: string | string[],
  parameters: Partial<ReaderParameters>,
  job: Job,
): OpenedVisibilities {
  const dataset = openVisibilities(paths, { ...openOptionsOf(parameters), warn: job.warn });
  for (const path of dataset.paths) job.addInput(path);
  return dataset;
}
