import { astrometry } from '../../../native/astrometry.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import {
  type Matrix3,
  norm,
  scale,
  subtract,
  transform,
  type Vector3,
  wrapAngle,
} from '../numerics/vectors.ts';
import { EARTH_SPIN } from './ephemeris.ts';
import { horizonAxes, type Site } from './site.ts';

export interface Weather {
  /** By default that of the standard atmosphere at the site's height. */
  pressureHpa?: number;
  temperatureC: number;
  /** Relative, from 0 to 1. */
  humidity: number;
}

export interface Station {
  site: Site;
  axes: Matrix3;
  /** The site's eastward speed, over that of light. */
  speed: number;
  /** A and B of Δz = A tan z + B tan³ z. */
  refraction?: [number, number];
}

const standardPressure = (height: number): number =>
  1013.25 * Math.max(0, 1 - height / 44_330.8) ** 5.25588;

export function stationAt(site: Site, weather?: Weather): Station {
  const speed = (EARTH_SPIN * Math.hypot(site.itrf[0], site.itrf[1])) / SPEED_OF_LIGHT;
  const station = { site, axes: horizonAxes(site), speed };
  if (!weather) return station;
  const { pressureHpa = standardPressure(site.height), temperatureC, humidity } = weather;
  const refraction = astrometry().refractionConstants(pressureHpa, temperatureC, humidity);
  return { ...station, refraction };
}

/** A unit vector east, north and up towards an ITRF position: parallax, then diurnal aberration. */
export function directionFrom({ site, axes, speed }: Station, position: Vector3): Vector3 {
  const local = transform(axes, subtract(position, site.itrf));
  local[0] += speed * norm(local);
  return scale(local, 1 / norm(local));
}

/** The series for refraction fails below 3°, so it is held at about that value, as in SOFA. */
const LOWEST_SINE = 0.05;

/** Raises a geometric elevation by refraction, if the station has any. */
export function refracted({ refraction }: Station, elevation: number): number {
  if (!refraction) return elevation;
  const [a, b] = refraction;
  const sine = Math.max(Math.sin(elevation), LOWEST_SINE);
  const tangent = Math.cos(elevation) / sine;
  const cubic = b * tangent ** 2;
  return elevation + ((a + cubic) * tangent) / (1 + (a + 3 * cubic) / sine ** 2);
}

export const elevationOf = (direction: Vector3): number =>
  Math.atan2(direction[2], Math.sqrt(direction[0] ** 2 + direction[1] ** 2));

/** From north through east. */
export const azimuthOf = ([east, north]: Vector3): number => wrapAngle(Math.atan2(east, north));

/** From −π to π, positive to the west. */
export const hourAngleOf = ([east, north, up]: Vector3, { latitude }: Site): number =>
  Math.atan2(-east, Math.cos(latitude) * up - Math.sin(latitude) * north);

/** The position angle of the zenith, from the north pole through east. */
export function parallacticAngleOf([east, north, up]: Vector3, { latitude }: Site): number {
  const [sin, cos] = [Math.sin(latitude), Math.cos(latitude)];
  return Math.atan2(-east * cos, sin - up * (cos * north + sin * up));
}

/** Of vectors of any length. It keeps its precision near 0 and π. */
export function angleBetween(a: Vector3, b: Vector3): number {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  const z = a[0] * b[1] - a[1] * b[0];
  return Math.atan2(Math.sqrt(x * x + y * y + z * z), a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}
