import type { Job } from './task.ts';

/** The job for a piece of work that takes the progress bar from `start` to `end`. */
export const jobWithin = (job: Job, start: number, end: number): Job => ({
  ...job,
  progress: (fraction, stage) => job.progress(start + (end - start) * fraction, stage),
});
