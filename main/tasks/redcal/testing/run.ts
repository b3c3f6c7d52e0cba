import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openGains } from '../../../formats/gain-formats.ts';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import type { Job } from '../../framework/task.ts';
import task from '../../redcal.task.ts';

export function gainsAt(path: string) {
  const gains = openGains(path);
  onTestFinished(() => gains.close());
  return gains;
}

/** Runs the task on a file, or on a dataset written to one. */
export async function calibrate(
  data: VisibilityDataset | string,
  parameters: Record<string, unknown> = {},
  overrides: Partial<Job> = {},
) {
  const folder = scratchFolder();
  const input = typeof data === 'string' ? data : join(folder, 'raw.uvh5');
  if (typeof data !== 'string') writeUvh5(data, input);
  const warnings: string[] = [];
  const given = { inputs: [input], output: join(folder, 'omni.calfits'), ...parameters };
  const job = inlineJob({ warn: (message) => warnings.push(message), ...overrides });
  const result = await task.run(task.parameters.parse(given), job);
  return { result, first: result.polarizations[0], gains: gainsAt(result.output), warnings };
}
