import { range } from 'd3-array';
import type { Horizon } from '../../../main/workbench/views/horizon.view.ts';
import { DEGREE, HOUR, TURN, wrapped } from '../../notation/angles.ts';
import { significant } from '../../notation/numbers.ts';
import { combine, dot } from '../vectors.ts';

/** An ICRS unit vector. */
export type Direction = number[];
export type Point = [x: number, y: number];

/** The sky on a plane whose x grows eastwards. It is drawn with x reversed, as the sky is seen. */
export interface SkyProjection {
  halfWidth: number;
  halfHeight: number;
  /** NaN for what is not shown. */
  toPlane(direction: Direction): Point;
  toSky(x: number, y: number): Direction | undefined;
  graticule: Direction[][];
  labels: { text: string; at: Point; shift: Point }[];
}

export function directionOf(ra: number, dec: number): Direction {
  return [Math.cos(dec) * Math.cos(ra), Math.cos(dec) * Math.sin(ra), Math.sin(dec)];
}

export function raDecOf([x, y, z]: Direction): { ra: number; dec: number } {
  return { ra: wrapped(Math.atan2(y, x)), dec: Math.atan2(z, Math.hypot(x, y)) };
}

/** The unit vector along the sky at a position angle, from north through east. */
export function tangentAt(ra: number, dec: number, angle: number): Direction {
  const [north, east] = [directionOf(ra, dec + Math.PI / 2), directionOf(ra + Math.PI / 2, 0)];
  return combine([north, east], [Math.cos(angle), Math.sin(angle)]);
}

/** Azimuth runs from north through east. */
export function bearingOf(
  direction: Direction,
  { axes }: { axes: Direction[] },
): { azimuth: number; elevation: number } {
  const [east, north] = [dot(direction, axes[0]), dot(direction, axes[1])];
  const elevation = Math.atan2(dot(direction, axes[2]), Math.sqrt(east * east + north * north));
  return { azimuth: wrapped(Math.atan2(east, north)), elevation };
}

export function fromBearing({ axes }: Horizon, azimuth: number, elevation: number): Direction {
  const [north, east, up] = directionOf(azimuth, elevation);
  return combine(axes, [east, north, up]);
}

const STEPS = 360;

export function sweep<Place>(from: number, to: number, at: (angle: number) => Place): Place[] {
  return range(STEPS + 1).map((step) => at(from + ((to - from) * step) / STEPS));
}

/** From the north Galactic pole and the Galactic centre, in J2000. */
export const GALACTIC_PLANE = ((): Direction[] => {
  const pole = directionOf(192.85948 * DEGREE, 27.12825 * DEGREE);
  const centre = directionOf(266.405 * DEGREE, -28.93617 * DEGREE);
  const ahead = [1, 2, 0].map((i) => pole[i] * centre[(i + 1) % 3] - pole[(i + 1) % 3] * centre[i]);
  return sweep(0, TURN, (l) => combine([centre, ahead], [Math.cos(l), Math.sin(l)]));
})();

/** Hammer's equal-area projection, centred on a right ascension. */
export function allSky(centreRa: number): SkyProjection {
  const planeOf = (longitude: number, dec: number): Point => {
    const shrink = Math.SQRT2 / Math.sqrt(1 + Math.cos(dec) * Math.cos(longitude / 2));
    return [2 * shrink * Math.cos(dec) * Math.sin(longitude / 2), shrink * Math.sin(dec)];
  };
  const edge = Math.PI - 1e-6;
  const longitudes = range(-9, 10, 3).map((hours) => hours * HOUR);
  const parallels = [-60, -30, 0, 30, 60];
  return {
    halfWidth: 2 * Math.SQRT2,
    halfHeight: Math.SQRT2,
    toPlane(direction) {
      const { ra, dec } = raDecOf(direction);
      return planeOf(wrapped(ra - centreRa + Math.PI) - Math.PI, dec);
    },
    toSky(x, y) {
      const squared = 1 - (x * x) / 16 - (y * y) / 4;
      if (squared < 0.5) return undefined;
      const z = Math.sqrt(squared);
      return directionOf(centreRa + 2 * Math.atan2(z * x, 2 * (2 * squared - 1)), Math.asin(z * y));
    },
    graticule: [
      ...longitudes.map((longitude) =>
        sweep(-Math.PI / 2, Math.PI / 2, (dec) => directionOf(centreRa + longitude, dec)),
      ),
      ...parallels.map((degrees) =>
        sweep(-edge, edge, (longitude) => directionOf(centreRa + longitude, degrees * DEGREE)),
      ),
    ],
    labels: [
      ...longitudes.map((longitude) => ({
        text: `${Math.round(wrapped(centreRa + longitude) / HOUR) % 24}h`,
        at: planeOf(longitude, 30 * DEGREE),
        shift: [0, 0] as Point,
      })),
      ...parallels.map((degrees) => ({
        text: `${degrees > 0 ? '+' : ''}${significant(degrees)}°`,
        at: planeOf(edge, degrees * DEGREE),
        shift: [-17, -degrees / 7] as Point,
      })),
    ],
  };
}

/** The sky overhead, with the zenith in the middle and zenith angle in proportion to radius. */
export function overhead(horizon: Horizon): SkyProjection {
  const planeOf = (azimuth: number, elevation: number): Point => {
    const radius = elevation < -1e-3 ? NaN : 1 - elevation / (Math.PI / 2);
    return [radius * Math.sin(azimuth), radius * Math.cos(azimuth)];
  };
  const elevations = [30, 60];
  return {
    halfWidth: 1,
    halfHeight: 1,
    toPlane(direction) {
      const { azimuth, elevation } = bearingOf(direction, horizon);
      return planeOf(azimuth, elevation);
    },
    toSky(x, y) {
      const radius = Math.hypot(x, y);
      return radius > 1
        ? undefined
        : fromBearing(horizon, Math.atan2(x, y), ((1 - radius) * Math.PI) / 2);
    },
    graticule: [
      ...elevations.map((degrees) =>
        sweep(0, TURN, (azimuth) => fromBearing(horizon, azimuth, degrees * DEGREE)),
      ),
      ...[0, Math.PI / 2].map((azimuth) =>
        sweep(0, Math.PI, (elevation) => fromBearing(horizon, azimuth, elevation)),
      ),
    ],
    labels: [
      ...['N', 'E', 'S', 'W'].map((text, quarter) => {
        const at = planeOf((quarter * Math.PI) / 2, 0);
        return { text, at, shift: [-10 * at[0], -8 * at[1]] as Point };
      }),
      ...elevations.map((degrees) => ({
        text: `${degrees}°`,
        at: planeOf(-Math.PI / 4, degrees * DEGREE),
        shift: [0, 0] as Point,
      })),
    ],
  };
}
