import { z } from 'zod';
import { areGains } from '../formats/gain-formats.ts';
import { UsageError } from '../science/errors.ts';
import { fieldsOf, inputArguments, outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { convertGains, gainParameters, reportGainConversion } from './gains/convert.ts';
import { changeParameters, selectAndChange } from './visibilities/changes.ts';
import { deriveFile, reportWritten } from './visibilities/derive.ts';
import { selectionOf, selectionParameters } from './visibilities/selection.ts';
import { readerParameters } from './visibility-input.ts';

function refuseAny(given: Record<string, unknown>, unfit: object, found: string): void {
  const field = fieldsOf(convert).find(
    ({ name }) => name in unfit && given[name] !== undefined && given[name] !== false,
  );
  if (field) throw new UsageError(`${field.flag} does not apply to ${found}.`);
}

const convert = defineTask({
  name: 'convert',
  summary: 'Join, select and convert visibilities or gains',
  example: 'fringeworks convert night/ -o part.uvfits --antennas 1,2,3 --pols xx --channels 10:20',
  parameters: z
    .object({
      inputs: inputArguments('files or folders of visibilities, or of gains, which are joined'),
      output: outputOption('the new file: .uvh5, .uvfits or .uv, or for gains .calfits or .calh5'),
      ...selectionParameters,
      ...changeParameters,
      ...readerParameters,
      ...gainParameters,
    })
    .refine(
      ({ stokesConvention, basis }) => !stokesConvention || basis,
      '--stokes-convention needs --basis.',
    )
    .refine(
      ({ conjugate, conjugateFrom, conjugateTolerance }) =>
        conjugate ?? (conjugateFrom ?? conjugateTolerance) === undefined,
      '--conjugate-from and --conjugate-tolerance need --conjugate.',
    ),
  run(parameters, job) {
    const selection = selectionOf(parameters);
    // An FHD run holds both kinds, and there the output's name decides.
    if (/\.cal(fits|h5)$/i.test(parameters.output) || areGains(parameters.inputs)) {
      refuseAny(parameters, changeParameters, 'gains');
      return convertGains(parameters, selection, job);
    }
    return deriveFile(parameters, job, (source) => {
      refuseAny(parameters, gainParameters, 'visibilities');
      return selectAndChange(source, selection, parameters, job);
    });
  },
  report: (result) =>
    result.kind === 'gains' ? reportGainConversion(result) : reportWritten(result),
});

export default convert;
