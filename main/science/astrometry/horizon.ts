import { astrometry, type Observer } from '../../../native/astrometry.ts';
import { earthOrientationAt, type EarthOrientationTable } from './earth-orientation.ts';
import type { Site } from './site.ts';
import { requireUsableJd } from './time.ts';

export type { Observer };

export function observerAt(site: Site, jd: number, table: EarthOrientationTable): Observer {
  requireUsableJd(jd);
  const { latitude, longitude, height } = site;
  return { utcJd: jd, latitude, longitude, height, ...earthOrientationAt(table, jd) };
}

/**
 * Apparent directions, with light deflection, aberration, precession, nutation and polar motion
 * but no refraction.
 *
 * @param icrs unit vectors, [source][3]
 * @returns unit vectors, [source][east, north, up]
 */
export function icrsToHorizon(
  observer: Observer,
  icrs: Float64Array,
  eastNorthUp: Float64Array = new Float64Array(icrs.length),
): Float64Array {
  astrometry().icrsToHorizon(observer, icrs, eastNorthUp);
  return eastNorthUp;
}

/** The inverse of {@link icrsToHorizon}. */
export function horizonToIcrs(observer: Observer, eastNorthUp: Float64Array): Float64Array {
  const icrs = new Float64Array(eastNorthUp.length);
  astrometry().horizonToIcrs(observer, eastNorthUp, icrs);
  return icrs;
}
