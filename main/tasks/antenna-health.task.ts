import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { nightOf } from '../science/flagging/tiles.ts';
import { healthBlock, healthParameters, measureHealth } from './flagging/health.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { inputArguments, outputOption } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask } from './framework/task.ts';
import { counted } from './framework/wording.ts';

export default defineTask({
  name: 'antenna-health',
  summary: 'Find dead, cross-polarized and outlying antennas',
  example: 'fringeworks antenna-health night/*.uvh5 -o bad-antennas.txt',
  parameters: z.object({
    inputs: inputArguments('visibility files, or a folder of them, taken as one night'),
    output: outputOption('a list of the bad antennas, as --flags reads it').optional(),
    ...healthParameters,
    ...knownFlagParameters,
  }),
  blocks: { healthBlock },
  run: (parameters, job) =>
    usingFlaggedInputs(parameters, job, async ({ dataset }) => {
      const staged = parameters.output && job.output(parameters.output);
      const pass = {
        dataset,
        night: nightOf(dataset.metadata),
        job,
        progress: stageOf(job, 'Measuring', 0, 0.9),
      };
      const { antennas, feeds, limits } = await measureHealth(pass, parameters);
      const bad = antennas.filter(({ status }) => status !== 'good' && status !== 'flagged');
      if (staged)
        writeFileSync(
          staged,
          [
            '# Bad antennas',
            ...bad.map(({ antenna, status }) => `${antenna} # ${status}`),
            '',
          ].join('\n'),
        );
      return {
        badAntennas: bad.map(({ antenna }) => antenna),
        antennas,
        feeds: feeds.map(({ antenna, feed, status, reason, metrics }) => ({
          antenna,
          feed,
          status,
          reason,
          ...metrics,
        })),
        limits,
      };
    }),
  report({ antennas, feeds, limits }) {
    const good = antennas.filter(({ status }) => status === 'good').length;
    const faults = feeds
      .filter(({ status }) => status !== 'good')
      .map(
        ({ antenna, feed, status, reason }) =>
          `  ${`${antenna}${feed}`.padEnd(6)}${status.padEnd(9)}${reason ?? ''}`,
      );
    return [
      `No fault found in ${good} of ${counted(antennas.length, 'antenna')}.`,
      ...faults,
      ...limits,
    ].join('\n');
  },
});
