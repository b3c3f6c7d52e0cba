import { horizonToIcrs, type Observer } from '../astrometry/horizon.ts';
import { DEGREE } from '../constants.ts';
import { sphericalAngles, unitVector, vectorAt } from '../numerics/vectors.ts';
import { mersenneTwister } from './mersenne-twister.ts';
import { allocateSky, type SkyModel } from './sky-model.ts';

// pyuvsim's test patterns. They are laid out above an observer, and then fixed in the ICRS.

export interface MockOptions {
  count?: number;
  elevationDeg?: number;
  minElevationDeg?: number;
  seed?: number;
}

/** Azimuth runs from north through east. */
type Point = [elevationDeg: number, azimuthDeg: number, flux: number];

/** One source a letter, on a grid of degrees with the zenith in the middle, north up and east left. */
const HERA_TEXT = [
  'H.H.EEE.RRR..A.',
  'H.H.E...R.R.A.A',
  'HHH.EE..RRR.AAA',
  'H.H.E...RR..A.A',
  'H.H.EEE.R.R.A.A',
];

function heraText(): Point[] {
  const rounded = (degrees: number): number => Number(degrees.toFixed(3));
  return HERA_TEXT.flatMap((line, row) =>
    Array.from(line.matchAll(/\w/g), ({ index }): Point => {
      const [east, north] = [7 - index, 2 - row];
      return [90 - rounded(Math.hypot(east, north)), rounded(Math.atan2(east, north) / DEGREE), 1];
    }),
  );
}

/** Along the meridian. An odd count has, as in pyuvsim, a second source at the zenith. */
function longLine({ count = 10, minElevationDeg = 5 }: MockOptions): Point[] {
  const spacing = count > 1 ? (180 - 2 * minElevationDeg) / (count - 1) : 0;
  const southCount = Math.ceil(count / 2);
  return Array.from({ length: count }, (_, place) => {
    const steps = place < southCount ? place : 2 * southCount - 1 - place;
    return [minElevationDeg + steps * spacing, place < southCount ? 180 : 0, 1];
  });
}

/** Even over the sky above an elevation. */
function random({ count = 1, minElevationDeg = 30, seed = 0 }: MockOptions): Point[] {
  const uniform = mersenneTwister(seed);
  const depth = 1 - Math.sin(minElevationDeg * DEGREE);
  const elevations = Array.from({ length: count }, () => Math.asin(1 - depth * uniform()));
  return elevations.map((elevation) => [elevation / DEGREE, 360 * uniform(), 1]);
}

const ARRANGEMENTS = {
  zenith: ({ count = 1 }) => Array.from({ length: count }, () => [90, 0, 1 / count]),
  'off-zenith': ({ elevationDeg = 85 }) => [[elevationDeg, 90, 1]],
  triangle: ({ elevationDeg = 87 }) => [0, 120, 240].map((azimuth) => [elevationDeg, azimuth, 1]),
  cross: () => [
    [88, 270, 5],
    [90, 0, 4],
    [86, 90, 1],
    [82, 135, 2],
  ],
  'long-line': longLine,
  hera_text: heraText,
  random,
} satisfies Record<string, (options: MockOptions) => Point[]>;

export type MockArrangement = keyof typeof ARRANGEMENTS;

export function mockSky(
  arrangement: MockArrangement,
  observer: Observer,
  options: MockOptions = {},
): SkyModel {
  const points: Point[] = ARRANGEMENTS[arrangement](options);
  const eastNorthUp = new Float64Array(3 * points.length);
  points.forEach(([elevationDeg, azimuthDeg], source) => {
    eastNorthUp.set(unitVector((90 - azimuthDeg) * DEGREE, elevationDeg * DEGREE), 3 * source);
  });
  const icrs = horizonToIcrs(observer, eastNorthUp);
  const sky = allocateSky(points.map((_, source) => `src${source}`));
  points.forEach(([, , flux], source) => {
    const { longitude, latitude } = sphericalAngles(vectorAt(icrs, source));
    sky.ra[source] = longitude;
    sky.dec[source] = latitude;
    sky.stokes[4 * source] = flux;
  });
  return sky;
}
