import { z } from 'zod';
import { earthOrientation } from '../../formats/iers/table.ts';
import { knownSite } from '../../formats/known-telescopes.ts';
import { parseNumber } from '../../formats/text/numbers.ts';
import { observerAt } from '../../science/astrometry/horizon.ts';
import { type Site, siteFromGeodetic } from '../../science/astrometry/site.ts';
import { isUsableJd, jdFromUnix } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import { UsageError } from '../../science/errors.ts';
import type { SkySelection } from '../../science/sky/selection.ts';

export const centreParameters = {
  ra: z.number().min(-360).max(360).optional().describe("The centre's right ascension, in degrees"),
  dec: z.number().min(-90).max(90).optional().describe("The centre's declination, in degrees"),
};

export const selectionParameters = z.object({
  minFlux: z.number().optional().describe('The least Stokes I to keep, in Jy'),
  maxFlux: z.number().optional().describe('The greatest Stokes I to keep, in Jy'),
  fluxAt: z
    .number()
    .positive()
    .optional()
    .describe("Where those limits apply, in Hz; otherwise at each component's reference frequency"),
  ...centreParameters,
  minRadius: z
    .number()
    .min(0)
    .max(180)
    .optional()
    .describe('The least distance from the centre to keep, in degrees'),
  maxRadius: z
    .number()
    .min(0)
    .max(180)
    .optional()
    .describe('The greatest distance from the centre to keep, in degrees'),
  site: z
    .string()
    .optional()
    .describe(
      'Keep what is above the horizon here: a known telescope, or LATITUDE,LONGITUDE in degrees',
    ),
  time: z.string().optional().describe('When: a UTC Julian date, or such as 2027-03-01T16:00:00Z'),
  cropBy: z
    .enum(['component', 'source'])
    .optional()
    .describe('With source, one component below the horizon removes its whole source'),
});

type Parameters = z.output<typeof selectionParameters>;

function siteOf(text: string): Site {
  const known = knownSite(text);
  const [latitude, longitude = NaN, height = 0] = known
    ? [known.latitudeDeg, known.longitudeDeg, known.heightM]
    : text.split(',').map((part) => parseNumber(part.trim()) ?? NaN);
  if (Math.abs(latitude) <= 90 && Number.isFinite(longitude + height))
    return siteFromGeodetic(latitude * DEGREE, longitude * DEGREE, height);
  throw new UsageError(
    `--site: expected LATITUDE,LONGITUDE or a name from "fringeworks telescopes"; found "${text}".`,
  );
}

function jdOf(text: string): number {
  const hasZone = /(Z|[+-]\d\d:\d\d)$|^[\d-]+$/i.test(text);
  const jd = parseNumber(text) ?? jdFromUnix(Date.parse(hasZone ? text : `${text}Z`) / 1000);
  if (isUsableJd(jd)) return jd;
  throw new UsageError(
    `--time: expected a Julian date, or such as 2027-03-01T16:00:00Z; found "${text}".`,
  );
}

function ringOf({ ra, dec, minRadius, maxRadius }: Parameters): SkySelection['ring'] {
  if ((ra ?? dec ?? minRadius ?? maxRadius) === undefined) return undefined;
  if (ra === undefined || dec === undefined || (minRadius ?? maxRadius) === undefined) {
    throw new UsageError('Give --ra and --dec with --min-radius or --max-radius.');
  }
  return {
    ra: ra * DEGREE,
    dec: dec * DEGREE,
    inner: (minRadius ?? 0) * DEGREE,
    outer: (maxRadius ?? Infinity) * DEGREE,
  };
}

function horizonOf({ site, time, cropBy }: Parameters): SkySelection['horizon'] {
  if ((site ?? time ?? cropBy) === undefined) return undefined;
  if (site === undefined || time === undefined)
    throw new UsageError('Give --site and --time to crop at the horizon.');
  return {
    observer: observerAt(siteOf(site), jdOf(time), earthOrientation()),
    by: cropBy ?? 'component',
  };
}

export function skySelectionOf(parameters: Parameters): SkySelection {
  const { minFlux, maxFlux, fluxAt } = parameters;
  return {
    minFlux,
    maxFlux,
    fluxFrequency: fluxAt,
    ring: ringOf(parameters),
    horizon: horizonOf(parameters),
  };
}
