import { z } from 'zod';
import { corruptionParameters, corruptionsOf } from '../formats/pyuvsim/corruptions.ts';
import { changesAnything } from '../science/corruptions/corrupt.ts';
import { UsageError } from '../science/errors.ts';
import { defineTask } from './framework/task.ts';
import { corrupter, trueGainsOption } from './simulation/true-gains.ts';
import { deriveFile, fileParameters, reportWritten } from './visibilities/derive.ts';
import { readerParameters } from './visibility-input.ts';

export default defineTask({
  name: 'corrupt',
  summary: 'Add seeded noise, gains, cross-talk and interference to visibilities',
  example:
    'fringeworks corrupt model.uvh5 --sefd 5000 --delay-rms-ns 100 -o raw.uvh5 --true-gains true.calfits',
  parameters: z.object({
    ...fileParameters,
    trueGains: trueGainsOption,
    ...corruptionParameters,
    ...readerParameters,
  }),
  run(parameters, job) {
    const { trueGains } = parameters;
    const corruptions = corruptionsOf(parameters);
    if (!changesAnything(corruptions)) {
      throw new UsageError('Name a corruption, such as --sefd 5000 or --gain-spread 0.1.');
    }
    return { ...deriveFile(parameters, job, corrupter(corruptions, trueGains, job)), trueGains };
  },
  report: (result) =>
    reportWritten(result) +
    (result.trueGains ? `\nThe true gains are in ${result.trueGains}.` : ''),
});
