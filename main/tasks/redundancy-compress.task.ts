import { z } from 'zod';
import { compressByRedundancy } from '../science/visibilities/redundancy/compress.ts';
import { defineTask } from './framework/task.ts';
import { deriveFile, fileParameters, reportWritten } from './visibilities/derive.ts';
import { toleranceParameter } from './visibilities/redundancy.ts';
import { readerParameters } from './visibility-input.ts';

export default defineTask({
  name: 'redundancy compress',
  summary: 'Keep one baseline for each redundant group',
  example: 'fringeworks redundancy compress calibrated.uvh5 --method average -o unique.uvh5',
  parameters: z.object({
    ...fileParameters,
    method: z
      .enum(['select', 'average'])
      .default('select')
      .describe("keep each group's first baseline, or give it the group's weighted mean"),
    tolerance: toleranceParameter,
    from: z
      .enum(['uvw', 'antennas'])
      .default('uvw')
      .describe('group the baselines by their uvw or by their antennas'),
    ...readerParameters,
  }),
  run: (parameters, job) =>
    deriveFile(parameters, job, (source) =>
      compressByRedundancy(source, { ...parameters, vectorsFrom: parameters.from }),
    ),
  report: reportWritten,
});
