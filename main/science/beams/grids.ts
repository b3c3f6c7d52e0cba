import { pixelCentre } from '../numerics/healpix.ts';
import { unitVector } from '../numerics/vectors.ts';

/** Even, ascending axes. Pixels are [zenith angle][azimuth], with azimuth from east to north. */
export interface AzimuthZenithGrid {
  kind: 'az-za';
  azimuths: Float64Array;
  zenithAngles: Float64Array;
}

/** Its north pole is the zenith, and its longitude runs from east to north. */
export interface HealpixPixels {
  kind: 'healpix';
  nside: number;
  /** In ring order, ascending. */
  pixels: Int32Array;
}

export type BeamGrid = AzimuthZenithGrid | HealpixPixels;

export const evenAxis = (first: number, step: number, length: number): Float64Array =>
  new Float64Array(length).map((_, at) => first + at * step);

/** 0 for a single value. */
export const stepOf = (axis: Float64Array): number =>
  (axis[axis.length - 1] - axis[0]) / Math.max(1, axis.length - 1);

export const gridSize = (grid: BeamGrid): number =>
  grid.kind === 'healpix' ? grid.pixels.length : grid.azimuths.length * grid.zenithAngles.length;

/** Too small to move a direction, but enough for the zenith to remember its azimuth. */
const LEAST_SINE = 1e-30;

/** @returns [zenith angle][azimuth][east, north, up] */
export function ringDirections(
  zenithAngles: ArrayLike<number>,
  azimuths: Float64Array,
): Float64Array {
  const directions = new Float64Array(3 * zenithAngles.length * azimuths.length);
  const [cosines, sines] = [azimuths.map(Math.cos), azimuths.map(Math.sin)];
  for (let ring = 0, to = 0; ring < zenithAngles.length; ring++) {
    const sine = Math.max(LEAST_SINE, Math.sin(zenithAngles[ring]));
    const cosine = Math.cos(zenithAngles[ring]);
    for (let column = 0; column < azimuths.length; column++) {
      directions[to++] = sine * cosines[column];
      directions[to++] = sine * sines[column];
      directions[to++] = cosine;
    }
  }
  return directions;
}

function pixelDirections(nside: number, pixels: Int32Array): Float64Array {
  const directions = new Float64Array(3 * pixels.length);
  pixels.forEach((pixel, place) => {
    const { longitude, latitude } = pixelCentre({ nside, order: 'ring' }, pixel);
    directions.set(unitVector(longitude, latitude), 3 * place);
  });
  return directions;
}

export const gridDirections = (grid: BeamGrid): Float64Array =>
  grid.kind === 'healpix'
    ? pixelDirections(grid.nside, grid.pixels)
    : ringDirections(grid.zenithAngles, grid.azimuths);

/** The greatest zenith angle of any pixel. */
export function gridReach(grid: BeamGrid): number {
  if (grid.kind === 'az-za')
    return Math.min(Math.PI, grid.zenithAngles[grid.zenithAngles.length - 1]);
  return Math.acos(pixelDirections(grid.nside, grid.pixels.slice(-1))[2]);
}
