import { z } from 'zod';
import { CLASSIC_SHAPES } from '../../../native/imaging.ts';
import { ARCSECOND } from '../../science/constants.ts';
import { BEST_ACCURACY, type GridSettings } from '../../science/imaging/grid-plan.ts';
import type { WeightRules } from '../../science/imaging/weights.ts';
import {
  inputArguments,
  inputOption,
  inputOptions,
  outputOption,
} from '../framework/parameters.ts';
import { modelParameters } from '../simulation/models.ts';
import { mountParameters } from '../simulation/twin-instrument.ts';
import { selectionParameters } from '../visibilities/selection.ts';
import { readerParameters } from '../visibility-input.ts';

const positive = z.number().positive().optional();
const flag = z.boolean().optional();

/** Those that a FITS axis can hold, being evenly spaced. */
const STOKES_CHOICES = ['I', 'Q', 'U', 'V', 'IQ', 'IV', 'QU', 'IQU', 'IQUV'] as const;

const all = z.object({
  inputs: inputArguments('visibility files or folders, which are joined'),
  output: outputOption('the image: .fits'),
  size: z.int().min(4).describe('pixels along a side'),
  cell: z.number().positive().describe('the side of a pixel, in arcseconds'),
  ra: z
    .number()
    .min(-360)
    .max(360)
    .optional()
    .describe(
      "ICRS right ascension of the centre, in degrees; by default the phase centre, or a drift scan's zenith midway",
    ),
  dec: z.number().min(-90).max(90).optional().describe('its declination, in degrees'),
  stokes: z.enum(STOKES_CHOICES).default('I').describe('the Stokes parameters to image'),
  channelsPerPlane: z
    .int()
    .min(1)
    .optional()
    .describe('make a cube, with this many channels in each plane'),
  timesPerPlane: z
    .int()
    .min(1)
    .optional()
    .describe('make snapshots, with this many integrations in each'),
  weight: z.enum(['natural', 'uniform', 'briggs']).default('natural').describe('the weighting'),
  robust: z
    .number()
    .min(-5)
    .max(5)
    .optional()
    .describe('for briggs: from -2 (nearly uniform) to 2 (nearly natural); by default 0'),
  taper: positive.describe(
    'smooth with a Gaussian of this full width at half maximum, in arcseconds',
  ),
  innerTaper: positive.describe('weigh down short spacings, by half at this many wavelengths'),
  uvMin: z.number().min(0).optional().describe('the shortest spacing to use, in wavelengths'),
  uvMax: positive.describe('the longest'),
  dirtyBeam: flag.describe('also write the dirty beam, to OUT.beam.fits'),
  clean: z
    .int()
    .min(0)
    .default(0)
    .describe(
      'the most CLEAN iterations in each plane. The image is then restored, and OUT.dirty.fits, OUT.beam.fits, OUT.model.fits and OUT.residual.fits are written too',
    ),
  threshold: positive.describe('stop cleaning at this peak, in Jy/beam'),
  thresholdSigma: positive.describe("stop cleaning at this many times the residual's noise"),
  gain: z
    .number()
    .positive()
    .max(1)
    .default(0.1)
    .describe('the share of the peak that an iteration takes'),
  majorGain: z
    .number()
    .positive()
    .max(1)
    .default(0.8)
    .describe('the share of the peak that is cleaned before going back to the visibilities'),
  restoringBeam: positive.describe(
    'restore with a circular beam this wide, in arcseconds; by default fitted',
  ),
  components: outputOption(
    'write the CLEAN components as a sky model: .skyh5, .fits, .yaml, .txt or .osm',
  ).optional(),
  primaryBeam: flag.describe('divide by the primary beam, and write it to OUT.primary.fits'),
  beamLimit: z
    .number()
    .positive()
    .max(1)
    .default(0.1)
    .describe('blank where the primary beam is below this share of its peak in the image'),
  subtract: inputOption(
    'a sky model to subtract first; its fluxes are apparent unless --beam or --primary-beam is given',
  ).optional(),
  subtractVisibilities: inputOptions(
    'model visibilities to subtract first, such as a twin',
  ).optional(),
  kernel: z
    .enum(['semicircle', ...CLASSIC_SHAPES])
    .default('semicircle')
    .describe('the gridding function; semicircle is the exponential of a semicircle'),
  accuracy: z
    .number()
    .min(BEST_ACCURACY)
    .max(0.1)
    .default(1e-5)
    .describe('the most that the semicircle and the w-correction may err, over the peak'),
  ignoreW: flag.describe('leave out the w-correction'),
  kernelRadius: z
    .number()
    .min(0.5)
    .max(7.5)
    .optional()
    .describe(
      'where another kernel is cut off, in cells; by default 0.5 for pillbox, 1 for triangle and 3 for the rest',
    ),
  oversampling: z
    .int()
    .min(1)
    .max(1024)
    .optional()
    .describe('tabulate another kernel at this many steps in a cell; by default it is exact'),
  padding: z
    .number()
    .min(1)
    .max(4)
    .optional()
    .describe('with another kernel, transform a field this many times wider; by default 1'),
  convention: z
    .enum(['sum', 'avg'])
    .optional()
    .describe("whether I is xx + yy or half that; by default the data's, or else avg"),
  parallactic: flag.describe(
    'turn Q and U by the parallactic angle, for alt-az data that calibration has not turned',
  ),
  ignoreFlags: flag.describe('use flagged samples too'),
  ...z.object(modelParameters).omit({ sky: true }).shape,
  ...mountParameters,
  ...selectionParameters,
  ...readerParameters,
});

export type ImageParameters = z.output<typeof all>;

const NEEDS: [holds: (given: ImageParameters) => unknown, message: string][] = [
  [
    ({ ra, dec }) => (ra === undefined) === (dec === undefined),
    'Give both --ra and --dec, or neither.',
  ],
  [
    ({ robust, weight }) => robust === undefined || weight === 'briggs',
    '--robust needs --weight briggs.',
  ],
  [({ uvMin = 0, uvMax = Infinity }) => uvMin < uvMax, '--uv-min must be less than --uv-max.'],
  [
    (given) =>
      given.clean > 0 ||
      !(given.components ?? given.threshold ?? given.thresholdSigma ?? given.restoringBeam),
    '--components, --threshold, --threshold-sigma and --restoring-beam need --clean ITERATIONS.',
  ],
  [
    ({ components, timesPerPlane }) => !components || !timesPerPlane,
    'A sky model has no times, so --components cannot go with --times-per-plane.',
  ],
  [
    (given) =>
      given.kernel !== 'semicircle' || !(given.kernelRadius ?? given.oversampling ?? given.padding),
    `--kernel-radius, --oversampling and --padding need a --kernel among ${CLASSIC_SHAPES.join(', ')}.`,
  ],
  [
    (given) => !(given.beam ?? given.diameter) || (given.primaryBeam ?? given.subtract),
    '--beam and --diameter need --primary-beam or --subtract.',
  ],
  [
    ({ subtract, subtractVisibilities }) => !subtract || !subtractVisibilities,
    'Give --subtract or --subtract-visibilities, not both.',
  ],
  [
    ({ output }) => /\.fits?$/i.test(output),
    'The image is written as FITS, so its name must end in .fits.',
  ],
];

export const imageParameters = NEEDS.reduce(
  (schema, [holds, message]) => schema.refine(holds, message),
  all,
);

export function gridSettingsOf(given: ImageParameters): GridSettings {
  const { size, accuracy, kernel: shape, oversampling = 0, padding } = given;
  const radius = given.kernelRadius ?? (shape === 'pillbox' ? 0.5 : shape === 'triangle' ? 1 : 3);
  return {
    size,
    cell: given.cell * ARCSECOND,
    accuracy,
    correctsW: !given.ignoreW,
    classic: shape === 'semicircle' ? undefined : { shape, radius, oversampling },
    padding,
  };
}

export function weightRulesOf(given: ImageParameters): WeightRules {
  const { weight: weighting, robust, uvMin, uvMax, taper, innerTaper } = given;
  return { weighting, robust, uvMin, uvMax, innerTaper, taper: taper && taper * ARCSECOND };
}
