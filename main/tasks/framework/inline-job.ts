import type { Job } from './task.ts';

/** A job that computes on the calling thread and writes straight to its outputs. */
export function inlineJob(overrides: Partial<Job> = {}): Job {
  const job: Job = {
    threads: 1,
    memoryBytes: 1e9,
    checkpoint: () => undefined,
    progress: () => job.checkpoint(),
    warn: () => undefined,
    addInput: () => undefined,
    output: (path) => path,
    compute: async (block, input) => block(input, job),
    ...overrides,
  };
  return job;
}
