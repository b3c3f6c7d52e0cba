import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import type { SkyPosition } from '../astrometry/frames.ts';
import { horizonToIcrs, observerAt } from '../astrometry/horizon.ts';
import { horizonAxes } from '../astrometry/site.ts';
import {
  type Matrix3,
  sphericalAngles,
  transform,
  transpose,
  type Vector3,
  vectorAt,
} from '../numerics/vectors.ts';
import { axesFinder, type Geometry } from '../visibilities/uvw.ts';

export interface Field {
  /** Pixels along a side, and radians a pixel. */
  size: number;
  cell: number;
}

/** A pixel's l, m and n. Beyond the horizon of the projection, n is NaN. */
export function cosinesOf({ size, cell }: Field, column: number, row: number): Vector3 {
  const [l, m] = [((size >> 1) - column) * cell, (row - (size >> 1)) * cell];
  return [l, m, Math.sqrt(1 - l * l - m * m)];
}

/** Blanks the corners that are not on the sky. */
export function blankOffSky({ size, cell }: Field, pixels: Float32Array): void {
  const half = size >> 1;
  for (let row = 0; row < size; row++) {
    const square = 1 / cell ** 2 - (row - half) ** 2;
    const reach = square < 0 ? -1 : Math.min(size, Math.floor(Math.sqrt(square)));
    pixels.fill(NaN, row * size, row * size + Math.max(0, half - reach));
    pixels.fill(NaN, row * size + half + reach + 1, (row + 1) * size);
  }
}

/** Turns l, m and n into east, north and up at the time of a row. */
export function horizonRotation(geometry: Geometry, row: number): Matrix3 {
  const horizon = horizonAxes(geometry.telescope.site);
  const [u, v, w] = axesFinder(geometry)(row).map((axis) => transform(horizon, axis));
  return transpose([u, v, w]);
}

/**
 * Gives the ICRS position whose fringes, at the time of a row, are those of a direction (l, m, n).
 * Aberration scales the field by up to 1e-4, which a WCS leaves out and this does not.
 */
export function fringePositions(
  geometry: Geometry,
  row: number,
  table: EarthOrientationTable,
): (cosines: Vector3) => SkyPosition {
  const rotation = horizonRotation(geometry, row);
  const observer = observerAt(geometry.telescope.site, geometry.rows.timeJd[row], table);
  return (cosines) => {
    const icrs = horizonToIcrs(observer, Float64Array.from(transform(rotation, cosines)));
    const { longitude: ra, latitude: dec } = sphericalAngles(vectorAt(icrs, 0));
    return { ra, dec };
  };
}
