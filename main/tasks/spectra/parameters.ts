import { z } from 'zod';
import { beamDescription } from '../../formats/beams/description.ts';
import { TAPERS } from '../../science/numerics/tapers.ts';
import { COSMOLOGIES } from '../../science/spectra/cosmology.ts';
import { inputArguments, inputOptions, outputOption } from '../framework/parameters.ts';
import {
  intervalOf,
  readFrequency,
  readSpan,
  selectionParameters,
} from '../visibilities/selection.ts';
import { listOf, readNumber } from '../visibilities/text-values.ts';
import { readerParameters } from '../visibility-input.ts';

function readWindow(text: string): [number, number] | undefined {
  const span = readSpan(text);
  return Array.isArray(span) && span[2] === 1 ? [span[0], span[1]] : undefined;
}

function readKelvins(text: string): number | undefined {
  const kelvins = readNumber(text.replace(/\s*K$/i, ''));
  return kelvins !== undefined && kelvins > 0 ? kelvins : undefined;
}

const { antennas, excludeAntennas, baselines, pols, times, lstRange } = selectionParameters;
const { beam, ...beamOptions } = beamDescription.shape;

export const spectrumParameters = z.object({
  inputs: inputArguments('the visibilities, such as the output of lstbin'),
  beam: z.string().min(1).meta({ description: beam.description }),
  output: outputOption('the power spectrum (.h5)').regex(
    /\.(h5|hdf5)$/i,
    'expected a name that ends in .h5',
  ),
  with: inputOptions(
    'a second dataset with independent noise, to multiply the first by at the same LSTs',
  ).optional(),
  channels: listOf(readWindow, 'ranges with the end excluded, such as 10:50,60:100').describe(
    'spectral windows by channel, such as 10:50,60:100 (end excluded); by default those of the file',
  ),
  bands: listOf(intervalOf(readFrequency), 'ranges such as 140MHz:150MHz,160MHz:170MHz').describe(
    'spectral windows by frequency, such as 140MHz:150MHz,160MHz:170MHz',
  ),
  taper: z.enum(TAPERS).default('blackman-harris').describe('the taper across each window'),
  tolerance: z
    .number()
    .positive()
    .default(1)
    .describe('metres by which redundant baselines may differ'),
  selfProducts: z
    .boolean()
    .default(false)
    .describe('also multiply each baseline by itself, which adds its noise power'),
  maxFlagged: z
    .number()
    .min(0)
    .max(1)
    .default(0.5)
    .describe("leave out a spectrum if more than this share of the taper's weight is flagged"),
  polConvention: z
    .enum(['sum', 'avg'])
    .optional()
    .describe('whether I = xx + yy or their mean, in place of what the file says'),
  receiverTemperature: listOf(readKelvins, 'positive temperatures in kelvin').describe(
    'in kelvin: one, one for each window, or one for each of their channels; by default 100',
  ),
  skyTemperature: z.number().min(0).default(180).describe('in kelvin, at 180 MHz'),
  skyIndex: z
    .number()
    .min(-10)
    .max(10)
    .default(-2.55)
    .describe("the spectral index of the sky's temperature"),
  cosmology: z
    .enum(Object.keys(COSMOLOGIES) as (keyof typeof COSMOLOGIES)[])
    .default('planck15')
    .describe('the cosmology'),
  hubble: z.number().min(10).max(200).optional().describe('another H₀, in km/s/Mpc'),
  omegaMatter: z.number().min(0).max(2).optional().describe('another density of matter'),
  omegaLambda: z
    .number()
    .min(0)
    .max(2)
    .optional()
    .describe('another density of dark energy; by default space is flat'),
  littleH: z.boolean().default(false).describe('give lengths in Mpc/h'),
  wedgeBuffer: z
    .number()
    .min(0)
    .optional()
    .describe(
      'nanoseconds beyond the horizon to leave out of the spherical average; by default four delays',
    ),
  matrixDelay: z
    .number()
    .default(0)
    .describe('the delay, in nanoseconds, at which the baseline correlation matrix is kept'),
  bootstraps: z
    .int()
    .min(0)
    .max(10_000)
    .default(100)
    .describe('how many resamplings of the times give the errors'),
  bootstrapTimes: z
    .int()
    .min(1)
    .optional()
    .describe('how many times in a row are resampled together; by default a 32nd of them'),
  seed: z.int().min(0).default(0).describe('of the bootstrap and the simulated noise'),
  antennas,
  excludeAntennas,
  baselines,
  pols: pols.describe('such as xx,yy or I; by default all but the cross hands'),
  times,
  lstRange,
  ...beamOptions,
  ...readerParameters,
});

export type SpectrumParameters = z.output<typeof spectrumParameters>;
