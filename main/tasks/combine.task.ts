import { basename } from 'node:path';
import { z } from 'zod';
import { combineVisibilities } from '../science/visibilities/combine.ts';
import { inputArgument } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { deriveFile, fileParameters, reportWritten } from './visibilities/derive.ts';
import { openInputs, readerParameters } from './visibility-input.ts';

export default defineTask({
  name: 'combine',
  summary: 'Add or subtract two sets of visibilities, sample by sample',
  example: 'fringeworks combine data.uvh5 model.uvh5 --operation difference -o residual.uvh5',
  parameters: z.object({
    first: inputArgument('a visibility file or folder'),
    second: inputArgument('another, with the same rows, channels and polarizations'),
    output: fileParameters.output,
    operation: z.enum(['sum', 'difference']).describe('first + second, or first − second'),
    ...readerParameters,
    secondColumn: readerParameters.column.describe(
      'which visibilities of the second, if not the same as of the first',
    ),
  }),
  run(parameters, job) {
    const { first, second, operation, column, secondColumn = column } = parameters;
    const other = openInputs(second, { ...parameters, column: secondColumn }, job);
    try {
      const names = [basename(first), basename(second)];
      return deriveFile({ ...parameters, inputs: [first] }, job, (source) =>
        combineVisibilities(source, other, operation, names),
      );
    } finally {
      other.close();
    }
  },
  report: reportWritten,
});
