import { z } from 'zod';
import { averageChannels } from '../science/visibilities/averaging/channels.ts';
import { downsampleInTime } from '../science/visibilities/averaging/downsample.ts';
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
  name: 'average',
  summary: 'Average visibilities in time and frequency',
  example: 'fringeworks average night/ -o small.uvh5 --seconds 30 --channel-count 4',
  parameters: z
    .object({
      ...fileParameters,
      seconds: z
        .number()
        .positive()
        .optional()
        .describe('average each baseline to integrations of at least this many seconds'),
      timeCount: z.int().positive().optional().describe('or average this many integrations'),
      channelCount: z.int().positive().optional().describe('average this many channels'),
      ...resamplingParameters,
      ...readerParameters,
    })
    .refine(
      ({ seconds, timeCount, channelCount }) => seconds ?? timeCount ?? channelCount,
      'Give --seconds, --time-count or --channel-count.',
    )
    .refine(
      ({ seconds, timeCount }) => !(seconds && timeCount),
      'Give --seconds or --time-count, not both.',
    ),
  run: (parameters, job) =>
    deriveFile(parameters, job, (source) => {
      const { seconds, timeCount = 1, channelCount = 1 } = parameters;
      const options = { ...parameters, warn: job.warn };
      const inTime =
        seconds || timeCount > 1
          ? downsampleInTime(
              source,
              seconds ? { seconds } : { count: timeCount },
              orientationFor(source, job),
              options,
            )
          : source;
      if (inTime !== source) warnOfOtherUvw(source, job);
      const averaged = averageChannels(inTime, channelCount, options);
      if (averaged === source) job.warn('The data are that coarse already, so they were copied.');
      return averaged;
    }),
  report: reportWritten,
});
