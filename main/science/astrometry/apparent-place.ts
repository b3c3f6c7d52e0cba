// An apparent place is topocentric and without refraction, with RA = LST − hour angle.

import { astrometry } from '../../../native/astrometry.ts';
import { ARCSECOND, DEGREE } from '../constants.ts';
import {
  sphericalAngles,
  unitVector,
  type Vector3,
  vectorAt,
  wrapAngle,
} from '../numerics/vectors.ts';
import {
  type CelestialFrame,
  frameToIcrs,
  icrsToFrame,
  positionAngle,
  type SkyPosition,
} from './frames.ts';
import { horizonToIcrs, icrsToHorizon, type Observer } from './horizon.ts';

export interface CataloguePlace extends SkyPosition, CelestialFrame {
  /** From J2000. The rate of RA itself, without cos(dec), as pyuvdata has it. */
  properMotionRaMasPerYear?: number;
  properMotionDecMasPerYear?: number;
  distanceParsec?: number;
  radialVelocityKmPerSecond?: number;
}

const MILLIARCSECOND = ARCSECOND / 1000;

function siderealTimeOf({ utcJd, ut1MinusUtc, longitude }: Observer): number {
  return astrometry().greenwichSiderealTime(utcJd, ut1MinusUtc) + longitude;
}

export function horizonToApparent(
  [east, north, up]: Vector3,
  latitude: number,
  lst: number,
): SkyPosition {
  const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
  const angles = sphericalAngles([cos * up - sin * north, east, sin * up + cos * north]);
  return { ra: wrapAngle(lst + angles.longitude), dec: angles.latitude };
}

/** A unit vector: east, north and up. */
export function apparentToHorizon(
  { ra, dec }: SkyPosition,
  latitude: number,
  lst: number,
): Vector3 {
  const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
  const [meridian, east, pole] = unitVector(ra - lst, dec);
  return [east, cos * pole - sin * meridian, cos * meridian + sin * pole];
}

export function catalogueToApparent(place: CataloguePlace, observer: Observer): SkyPosition {
  const direction = astrometry().starDirection(observer, {
    ...frameToIcrs(place, place, observer.utcJd),
    raRate: (place.properMotionRaMasPerYear ?? 0) * MILLIARCSECOND,
    decRate: (place.properMotionDecMasPerYear ?? 0) * MILLIARCSECOND,
    parallaxArcsec: place.distanceParsec ? 1 / place.distanceParsec : 0,
    radialVelocityKmPerSecond: place.radialVelocityKmPerSecond ?? 0,
  });
  const horizon = vectorAt(icrsToHorizon(observer, Float64Array.from(direction)), 0);
  return horizonToApparent(horizon, observer.latitude, siderealTimeOf(observer));
}

export function apparentToCatalogue(
  apparent: SkyPosition,
  frame: CelestialFrame,
  observer: Observer,
): SkyPosition {
  const horizon = apparentToHorizon(apparent, observer.latitude, siderealTimeOf(observer));
  const icrs = sphericalAngles(vectorAt(horizonToIcrs(observer, Float64Array.from(horizon)), 0));
  return icrsToFrame({ ra: icrs.longitude, dec: icrs.latitude }, frame, observer.utcJd);
}

/**
 * The position angle of a frame's north, from the apparent north. It is measured as pyuvdata
 * measures it, along one degree of the apparent meridian, so that uvw agree on long baselines.
 */
export function framePositionAngle(
  { ra, dec }: SkyPosition,
  frame: CelestialFrame,
  observer: Observer,
): number {
  const south = apparentToCatalogue({ ra, dec: dec - DEGREE / 2 }, frame, observer);
  const north = apparentToCatalogue({ ra, dec: dec + DEGREE / 2 }, frame, observer);
  return -positionAngle(south, north);
}
