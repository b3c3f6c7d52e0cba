import { onTestFinished } from 'vitest';
import { openUvh5 } from '../../../formats/uvh5/read.ts';
import type { Precision } from '../../../science/visibilities/dataset.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import type { Job } from '../../framework/task.ts';
import simulate from '../../simulate.task.ts';

/** A job that works on this thread. */
export function jobHere(overrides: Partial<Job> = {}) {
  const warnings: string[] = [];
  const job: Job = {
    threads: 2,
    memoryBytes: 2e9,
    checkpoint: () => undefined,
    progress: () => undefined,
    warn: (message) => warnings.push(message),
    addInput: () => undefined,
    output: (path) => path,
    compute: async (block, input) => block(input, job),
    ...overrides,
  };
  return { job, warnings };
}

/** Runs the task on this thread, and opens what it wrote. */
export async function simulateHere(
  obsparam: string,
  precision: Precision,
  overrides: Partial<Job> = {},
  summation: Partial<Parameters<typeof simulate.run>[0]> = {},
) {
  const { job, warnings } = jobHere(overrides);
  const output = `${scratchFolder()}/out.uvh5`;
  const result = await simulate.run(
    { obsparam, output, precision, method: 'auto', ...summation },
    job,
  );
  const dataset = openUvh5(output);
  onTestFinished(() => dataset.close());
  return { dataset, result, warnings };
}
