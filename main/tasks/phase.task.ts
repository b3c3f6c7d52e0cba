import { z } from 'zod';
import { FRAMES } from '../science/astrometry/frames.ts';
import { DEGREE } from '../science/constants.ts';
import { wrapAngle } from '../science/numerics/vectors.ts';
import type { PhaseTarget } from '../science/visibilities/phase-centres.ts';
import { phaseTo, UNPROJECTED, zenithAt } from '../science/visibilities/phase.ts';
import { METRES_PER_PARSEC } from '../science/visibilities/uvw.ts';
import { defineTask } from './framework/task.ts';
import {
  deriveFile,
  fileParameters,
  orientationFor,
  reportWritten,
  warnOfOtherUvw,
} from './visibilities/derive.ts';
import { readInstant, textOf } from './visibilities/text-values.ts';
import { readerParameters } from './visibility-input.ts';

const latitude = z.number().min(-90).max(90).optional();
const longitude = z.number().min(-360).max(360).optional();

const given = z.object({
  ...fileParameters,
  ra: longitude.describe('right ascension of the new phase centre, in degrees'),
  dec: latitude.describe('its declination, in degrees'),
  drift: z.boolean().optional().describe('unphase to a drift scan, with uvw east, north and up'),
  time: textOf(readInstant, 'a Julian date or an ISO time').describe(
    'phase to the zenith at this Julian date or ISO UTC time',
  ),
  azimuth: longitude.describe('phase to a fixed azimuth, in degrees from north through east'),
  elevation: latitude.describe('and this elevation, in degrees'),
  name: z.string().min(1).optional().describe('what to call the new phase centre'),
  frame: z.enum(FRAMES).default('icrs').describe('the frame of --ra and --dec'),
  epoch: z
    .number()
    .min(1800)
    .max(2200)
    .optional()
    .describe('the equinox of fk5 or fk4, in years; by default 2000 and 1950'),
  properMotionRa: z
    .number()
    .optional()
    .describe('the rate of RA from J2000, without cos(dec), in mas a year'),
  properMotionDec: z.number().optional().describe('the rate of declination, in mas a year'),
  focus: z
    .number()
    .positive()
    .optional()
    .describe('focus in the near field at this distance towards --ra and --dec, in metres'),
  uvwFrom: z
    .enum(['antennas', 'uvw'])
    .default('antennas')
    .describe("make the new uvw from the antennas' positions, or by turning the file's own"),
  ...readerParameters,
});

type Given = z.output<typeof given>;

function namesOneTarget({ ra, dec, drift, time, azimuth, elevation }: Given): boolean {
  const ways = [[ra, dec], [drift ? 1 : undefined], [time], [azimuth, elevation]];
  const begun = ways.filter((values) => values.some((value) => value !== undefined));
  return begun.length === 1 && !begun[0].includes(undefined);
}

function fixedTarget(parameters: Given): PhaseTarget {
  const { ra, dec, azimuth, elevation, frame, epoch, focus } = parameters;
  if (azimuth !== undefined && elevation !== undefined) {
    return {
      kind: 'driftscan',
      name: 'driftscan',
      azimuth: wrapAngle(azimuth * DEGREE),
      elevation: elevation * DEGREE,
    };
  }
  if (ra === undefined || dec === undefined) return UNPROJECTED;
  return {
    kind: focus ? 'near_field' : 'sidereal',
    name: 'target',
    ra: wrapAngle(ra * DEGREE),
    dec: dec * DEGREE,
    frame,
    epoch: epoch ?? (frame === 'fk4' ? 1950 : 2000),
    properMotionRaMasPerYear: parameters.properMotionRa,
    properMotionDecMasPerYear: parameters.properMotionDec,
    distanceParsec: focus && focus / METRES_PER_PARSEC,
  };
}

export default defineTask({
  name: 'phase',
  summary: 'Phase visibilities to a direction, or unphase them',
  example: 'fringeworks phase drift.uvh5 -o fornax.uvfits --ra 50.67 --dec -37.21',
  parameters: given
    .refine(
      namesOneTarget,
      'Give one of: --ra with --dec, --drift, --time, or --azimuth with --elevation.',
    )
    .refine(
      ({ ra, epoch, focus, properMotionRa, properMotionDec }) =>
        ra !== undefined || (epoch ?? focus ?? properMotionRa ?? properMotionDec) === undefined,
      '--epoch, --focus and proper motions need --ra and --dec.',
    ),
  run: (parameters, job) =>
    deriveFile(parameters, job, (source) => {
      const { time, name, uvwFrom } = parameters;
      const table = orientationFor(source, job);
      if (uvwFrom === 'antennas') warnOfOtherUvw(source, job);
      const target =
        time === undefined
          ? fixedTarget(parameters)
          : zenithAt(source.metadata.telescope.site, time, table);
      return phaseTo(source, { ...target, name: name ?? target.name, origin: 'user' }, table, {
        uvwFrom,
      });
    }),
  report: reportWritten,
});
