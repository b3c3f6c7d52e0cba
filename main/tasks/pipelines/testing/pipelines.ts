import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../../testing/folders.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import type { Job } from '../../framework/task.ts';
import runTask from '../../run.task.ts';

/** A scratch folder with `pipeline.yaml`, whose path is returned, and these other files. */
export function pipelineWith(text: string, files: Record<string, string> = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries({ ...files, 'pipeline.yaml': text })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, 'pipeline.yaml');
}

export const runPipeline = async (pipeline: string, given: object = {}, job: Partial<Job> = {}) =>
  runTask.run(runTask.parameters.parse({ pipeline, ...given }), inlineJob(job));
