import { z } from 'zod';
import { resampleInTime, upsampleInTime } from '../science/visibilities/averaging/resample.ts';
import { defineTask } from './framework/task.ts';
import {
  deriveFile,
  fileParameters,
  orientationFor,
  reportWritten,
  warnOfOtherUvw,
} from './visibilities/derive.ts';
import { resamplingParameters } from './visibilities/resampling.ts';
import { readerParameters } from './visibility-input.ts';

export default defineTask({
  name: 'resample',
  summary: 'Bring integrations of different lengths towards one, by averaging and splitting',
  example: 'fringeworks resample baseline-dependent.uvh5 -o even.uvh5 --seconds 8',
  parameters: z.object({
    ...fileParameters,
    seconds: z.number().positive().describe('the integration time to aim for, in seconds'),
    splitOnly: z.boolean().optional().describe('split every longer integration, and average none'),
    ...resamplingParameters,
    ...readerParameters,
  }),
  run: (parameters, job) =>
    deriveFile(parameters, job, (source) => {
      const resample = parameters.splitOnly ? upsampleInTime : resampleInTime;
      const resampled = resample(source, parameters.seconds, orientationFor(source, job), {
        ...parameters,
        warn: job.warn,
      });
      if (resampled === source)
        job.warn(
          `No integration is far enough from ${parameters.seconds} s, so the data were copied.`,
        );
      else warnOfOtherUvw(source, job);
      return resampled;
    }),
  report: reportWritten,
});
