import { z } from 'zod';
import { FREQUENCY_INTERPOLATIONS } from '../../science/beams/spectral-axis.ts';
import { DEAD_DELAY, DIPOLE_COUNT } from '../../science/beams/tile.ts';

/** On a command line, commas may divide the values. */
const splitAtCommas = (given: unknown): unknown =>
  Array.isArray(given)
    ? given.flatMap((item: unknown) =>
        typeof item === 'string' ? item.split(',').filter(Boolean).map(Number) : item,
      )
    : given;

const perDipole = (value: z.ZodNumber): z.ZodType<number[]> =>
  z.preprocess(
    splitAtCommas,
    z
      .array(value)
      .refine(
        ({ length }) => length === DIPOLE_COUNT || length === 2 * DIPOLE_COUNT,
        'expected 16 values, or 16 for the east-west dipoles and then 16 for the north-south',
      ),
  );

const positive = (description: string): z.ZodOptional<z.ZodNumber> =>
  z.number().positive().optional().describe(description);

/** What may be said of a beam beside its name or its file. */
export const beamOptions = {
  diameter: positive('airy, gaussian: of the dish, in metres'),
  sigma: positive('gaussian: of the field, in radians'),
  fwhmDeg: z
    .number()
    .positive()
    .max(90)
    .optional()
    .describe('woden-gaussian: of the field (default: 20)'),
  referenceFrequency: positive(
    'woden-gaussian: where it has that width, in hertz (default: 150e6)',
  ),
  azimuthDeg: z
    .number()
    .optional()
    .describe('woden-gaussian, MWA: the pointing, from north through east'),
  elevationDeg: z
    .number()
    .positive()
    .max(90)
    .optional()
    .describe('woden-gaussian, MWA: the pointing (default: 90)'),
  height: positive(
    'eda2, mwa-analytic: of the dipoles above their screen, in metres (default: 0.3)',
  ),
  delays: perDipole(z.int().min(0).max(DEAD_DELAY))
    .optional()
    .describe('MWA: 16 or 32, in steps of 435 ps; 32 marks a dead dipole'),
  amplitudes: perDipole(z.number().min(0)).optional().describe('MWA: 16 or 32 gains of dipoles'),
  coefficients: z
    .string()
    .min(1)
    .optional()
    .meta({ role: 'input', description: 'mwa-fee: its HDF5 file (default: $MWA_BEAM_FILE)' }),
  coupling: z.string().min(1).optional().meta({
    role: 'input',
    description:
      "the mutual impedances (ZMatrix.fits) that go with an MWA dipole's pattern (JMatrix.fits)",
  }),
  unnormalised: z
    .boolean()
    .optional()
    .describe('mwa-fee: do not divide by the response of an unsteered tile at the zenith'),
  frequencyInterpolation: z
    .enum(FREQUENCY_INTERPOLATIONS)
    .optional()
    .describe('unless given, nearest for mwa-fee and cubic for other files'),
  xOrientation: z
    .enum(['east', 'north'])
    .optional()
    .describe("of a model's x feed: east unless given, and north for the IAU's order"),
  beamId: z
    .int()
    .min(0)
    .optional()
    .describe('which beam of a telescope configuration (default: the first)'),
  tileModel: z
    .enum(['mwa-fee', 'mwa-analytic'])
    .optional()
    .describe('for a metafits; mwa-fee unless given'),
  tile: z
    .string()
    .optional()
    .describe("for a metafits: a tile's name or number, to have its dead dipoles"),
};

export type BeamOptions = z.output<z.ZodObject<typeof beamOptions>>;
export type BeamOption = keyof BeamOptions;
