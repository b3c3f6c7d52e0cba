import { z } from 'zod';
import { inflateByRedundancy } from '../science/visibilities/redundancy/inflate.ts';
import { defineTask } from './framework/task.ts';
import { deriveFile, fileParameters, reportWritten } from './visibilities/derive.ts';
import { toleranceParameter } from './visibilities/redundancy.ts';
import { readerParameters } from './visibility-input.ts';

export default defineTask({
  name: 'redundancy inflate',
  summary: "Give every pair of the array's antennas the data of a redundant baseline",
  example: 'fringeworks redundancy inflate unique.uvh5 -o full.uvh5',
  parameters: z.object({ ...fileParameters, tolerance: toleranceParameter, ...readerParameters }),
  run: (parameters, job) =>
    deriveFile(parameters, job, (source) =>
      inflateByRedundancy(source, { tolerance: parameters.tolerance, warn: job.warn }),
    ),
  report: reportWritten,
});
