import { z } from 'zod';
import { inputArguments } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { reportSummary, summariseFile } from './summaries/summary.ts';

export default defineTask({
  name: 'info',
  summary: 'Summarise a file without reading its data',
  example: 'fringeworks info night.uvh5 --json',
  parameters: z.object({
    files: inputArguments(
      'any file that Fringeworks reads; several, or a folder, count as one dataset',
    ),
  }),
  run: ({ files }, job) => summariseFile(files, job.warn),
  report: reportSummary,
});
