import { DEGREE } from '../constants.ts';
import { add, type Vector3 } from '../numerics/vectors.ts';

interface Datum {
  semiMajorAxis: number;
  flattening: number;
  /** The mean shift of its centre to WGS84's, good to some tens of metres. */
  shift: Vector3;
}

/** The datums of CASA's configuration files. */
export const DATUMS = {
  WGS84: { semiMajorAxis: 6_378_137, flattening: 1 / 298.257223563, shift: [0, 0, 0] },
  NAD27: { semiMajorAxis: 6_378_206.4, flattening: 1 / 294.9786982, shift: [-8, 160, 176] },
  SAM56: { semiMajorAxis: 6_378_388, flattening: 1 / 297, shift: [-288, 175, -376] },
} satisfies Record<string, Datum>;

export interface UtmZone {
  datum: keyof typeof DATUMS;
  zone: number;
  isSouthern: boolean;
}

const CENTRAL_SCALE = 0.9996;
const FALSE_EASTING = 500_000;
const SOUTHERN_FALSE_NORTHING = 10_000_000;

/** Inverts the transverse Mercator projection by Krüger's series in n, to about a millimetre. */
export function utmToItrf(
  [easting, northing, height]: Vector3,
  { datum, zone, isSouthern }: UtmZone,
): Vector3 {
  const { semiMajorAxis, flattening, shift } = DATUMS[datum];
  const n = flattening / (2 - flattening);
  const radius = ((CENTRAL_SCALE * semiMajorAxis) / (1 + n)) * (1 + n ** 2 / 4 + n ** 4 / 64);
  const beta = [
    n / 2 - (2 * n ** 2) / 3 + (37 * n ** 3) / 96,
    n ** 2 / 48 + n ** 3 / 15,
    (17 * n ** 3) / 480,
  ];
  const delta = [
    2 * n - (2 * n ** 2) / 3 - 2 * n ** 3,
    (7 * n ** 2) / 3 - (8 * n ** 3) / 5,
    (56 * n ** 3) / 15,
  ];
  const series = (terms: number[], shape: (order: number) => number): number =>
    terms.reduce((sum, term, index) => sum + term * shape(2 * (index + 1)), 0);

  const north = (northing - (isSouthern ? SOUTHERN_FALSE_NORTHING : 0)) / radius;
  const east = (easting - FALSE_EASTING) / radius;
  const xi = north - series(beta, (k) => Math.sin(k * north) * Math.cosh(k * east));
  const eta = east - series(beta, (k) => Math.cos(k * north) * Math.sinh(k * east));
  const conformal = Math.asin(Math.sin(xi) / Math.cosh(eta));
  const latitude = conformal + series(delta, (k) => Math.sin(k * conformal));
  const longitude = (6 * zone - 183) * DEGREE + Math.atan2(Math.sinh(eta), Math.cos(xi));

  const eccentricitySquared = flattening * (2 - flattening);
  const normal = semiMajorAxis / Math.sqrt(1 - eccentricitySquared * Math.sin(latitude) ** 2);
  const across = (normal + height) * Math.cos(latitude);
  const along = (normal * (1 - eccentricitySquared) + height) * Math.sin(latitude);
  return add([across * Math.cos(longitude), across * Math.sin(longitude), along], shift);
}
