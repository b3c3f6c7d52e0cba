import type { Warn } from '../../science/errors.ts';
import { type Site, siteFromGeodetic, siteFromItrf } from '../../science/astrometry/site.ts';
import { SECONDS_PER_DAY, TURN } from '../../science/constants.ts';
import {
  meanPosition,
  norm,
  scale,
  subtract,
  turnAboutPole,
  type Vector3,
} from '../../science/numerics/vectors.ts';
import { knownSite, knownTelescope } from '../known-telescopes.ts';
import { METRES_PER_NANOSECOND } from './rows.ts';
import type { Variables } from './variables.ts';

// `antpos` is [3][antenna] in nanoseconds, with x in the site's meridian, y east and z to the pole.
// MIRIAD measures it from the site and pyuvdata from the Earth's centre. Zero marks no antenna.
const EARTH_RADIUS_RANGE = [6.35e6, 6.39e6];

/** One second of time. */
const SITE_TOLERANCE = TURN / SECONDS_PER_DAY;

/** In metres, on the file's own axes, by antenna number. */
export function readStoredPositions(variables: Variables): Vector3[] | undefined {
  const values = variables.optionalNumbers('antpos');
  if (!values) return undefined;
  const count = variables.optionalNumber('nants') ?? Math.floor(values.length / 3);
  if (values.length !== 3 * count || !Number.isInteger(count)) {
    throw variables.fault(
      'antpos',
      `expected 3 values for each of the ${count} antennas of "nants", found ${values.length}.`,
    );
  }
  return Array.from({ length: count }, (_, antenna) =>
    scale(
      [values[antenna], values[count + antenna], values[2 * count + antenna]],
      METRES_PER_NANOSECOND,
    ),
  );
}

export const isPlaced = (position: Vector3): boolean => norm(position) > 0;

export function areGeocentric(positions: Vector3[]): boolean {
  const placed = positions.filter(isPlaced);
  const distance = placed.reduce((sum, position) => sum + norm(position), 0) / placed.length;
  return distance > EARTH_RADIUS_RANGE[0] && distance < EARTH_RADIUS_RANGE[1];
}

function isAt(site: Site, latitude: number, longitude: number): boolean {
  return (
    Math.max(Math.abs(site.latitude - latitude), Math.abs(site.longitude - longitude)) <=
    SITE_TOLERANCE
  );
}

function heightOfAntennas(
  stored: Vector3[],
  latitude: number,
  longitude: number,
): number | undefined {
  const placed = stored.filter(isPlaced);
  const middle = siteFromItrf(turnAboutPole(meanPosition(placed), longitude));
  return isAt(middle, latitude, longitude) ? middle.height : undefined;
}

export interface SiteContext {
  /** Whether a known telescope's site replaces that of a file with no altitude. By default it does. */
  useKnownSite?: boolean;
  warn: Warn;
}

/** MIRIAD has no variable for the height, and AIPY's files often carry a rough latitude. */
export function readSite(
  variables: Variables,
  name: string,
  stored: Vector3[],
  { useKnownSite = true, warn }: SiteContext,
): Site {
  const latitude = variables.number('latitud');
  const east = variables.number('longitu');
  const longitude = east > Math.PI ? east - TURN : east;
  if (Math.abs(latitude) > Math.PI / 2) {
    throw variables.fault('latitud', `expected a latitude in radians, found ${latitude}.`);
  }
  const altitude = variables.optionalNumber('altitude');
  if (altitude !== undefined) return siteFromGeodetic(latitude, longitude, altitude);
  const known = knownTelescope(name)?.site;
  // casacore's list of observatories is too coarse to correct a file by.
  if (known && useKnownSite && knownSite(name)?.origin !== 'casacore') {
    if (!isAt(known, latitude, longitude)) {
      warn(
        `it has no altitude, and its latitude and longitude are not those of ${name}, so the known site is used.`,
      );
    }
    return known;
  }
  const height =
    (areGeocentric(stored) ? heightOfAntennas(stored, latitude, longitude) : undefined) ??
    known?.height;
  if (height === undefined)
    warn(
      `it has no altitude and ${name} is not a known telescope, so the site is put at sea level.`,
    );
  return siteFromGeodetic(latitude, longitude, height ?? 0);
}

/** ITRF offsets from the site. */
export function offsetsFrom(site: Site, stored: Vector3[], storedLongitude: number): Vector3[] {
  const origin: Vector3 = areGeocentric(stored) ? site.itrf : [0, 0, 0];
  return stored.map((position) =>
    isPlaced(position) ? subtract(turnAboutPole(position, storedLongitude), origin) : position,
  );
}
