import { z } from 'zod';
import { inputArgument } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { reportSummary, summariseFile } from './summaries/summary.ts';

export default defineTask({
  name: 'info',
  summary: 'Summarise a file without reading its data',
  example: 'fringeworks info night.uvh5 --json',
  parameters: z.object({ file: inputArgument('any file that Fringeworks reads') }),
  run: ({ file }, job) => summariseFile(file, job.warn),
  report: reportSummary,
});
