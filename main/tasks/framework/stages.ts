import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import type { Job } from './task.ts';

/** Reports a part of the work, from `start` to `end` of the whole. */
export function stageOf(job: Job, stage: string, start: number, end: number): ProgressCallback {
  return (fraction) => job.progress(start + (end - start) * fraction, stage);
}
