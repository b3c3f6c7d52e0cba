import { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import { inputArguments, inputOption, outputOption } from '../framework/parameters.ts';
import { formatParameter } from './listing.ts';
import { planeParameters } from './planes.ts';
import { searchParameters } from './search.ts';

export const spectralParameters = z.object({
  inputs: inputArguments(
    'a FITS cube, one image for each channel, or a sky model that lists fluxes',
  ),
  output: outputOption(
    'the map of indices (.fits), beside which go OUT.flux.fits, OUT.index-variance.fits and OUT.flux-variance.fits; or the list, as a table (.csv) or a sky model',
  ).optional(),
  format: formatParameter,
  sources: z
    .boolean()
    .optional()
    .describe('find the sources in a cube and fit those, in place of its pixels'),
  referenceFrequency: z
    .number()
    .positive()
    .optional()
    .describe('in Hz; by default the geometric mean of the frequencies'),
  weights: z
    .array(z.number().min(0))
    .min(1)
    .optional()
    .describe(
      "the inverse variance of each channel, where 0 leaves it out; by default from a cube's noise, and equal for a sky model",
    ),
  variances: z
    .enum(['scatter', 'weights'])
    .default('scatter')
    .describe('scale the variances by the scatter about the fit, or trust the weights'),
  primaryBeam: inputOption(
    "a FITS cube of the primary beam's power, if the fluxes are apparent",
  ).optional(),
  ...searchParameters,
  detect: searchParameters.detect.describe(
    'fit the pixels or sources above this many times the noise of the mean image; by default 5',
  ),
  ...planeParameters,
});

export type SpectralParameters = z.output<typeof spectralParameters>;

export function requireWeights({ weights, inputs }: SpectralParameters, count: number): void {
  if (!weights || weights.length === count) return;
  throw new InputError(
    `expected ${count} --weights, one for each frequency, found ${weights.length}.`,
    { file: inputs[0] },
  );
}

export const referenceOf = (given: SpectralParameters, frequencies: number[]): number =>
  given.referenceFrequency ??
  Math.exp(frequencies.reduce((sum, hertz) => sum + Math.log(hertz), 0) / frequencies.length);
