import { TURN } from '../constants.ts';
import { splineAxis, type SplineAxis, splinesAt } from '../numerics/b-spline.ts';
import { firstPassing } from '../numerics/bisection.ts';
import { bilinearWeights, pixelCount } from '../numerics/healpix.ts';
import { type AzimuthZenithGrid, evenAxis, type HealpixPixels, stepOf } from './grids.ts';

/** The stored pixels that make up the value in one direction, and their weights. */
export interface Stencil {
  pixels: Int32Array;
  weights: Float64Array;
  /** Fills the two for a direction, or says that the grid does not cover it. */
  aim: (east: number, north: number, up: number) => boolean;
}

/** The degrees of the splines along each axis, which scipy calls kx and ky. */
export interface SplineDegrees {
  zenithAngle: number;
  azimuth: number;
}

/** As in pyuvdata, a full circle is carried on for this many columns at each end. */
const WRAPPED_COLUMNS = 3;

/** The splines over a grid, and which of the grid's columns each of theirs repeats. */
export function surfaceOf(
  { azimuths, zenithAngles }: AzimuthZenithGrid,
  degrees: SplineDegrees,
): { down: SplineAxis; around: SplineAxis; columns: Int32Array } {
  const step = stepOf(azimuths);
  const gap = TURN - step * (azimuths.length - 1);
  const extra = gap > -1e-3 * step && gap < 2.001 * step ? WRAPPED_COLUMNS : 0;
  // A last column at 360° is the first one again.
  const period = azimuths.length - (extra > 0 && gap < 1e-3 * step ? 1 : 0);
  const columns = new Int32Array(period + 2 * extra).map(
    (_, at) => (at + 3 * period - extra) % period,
  );
  return {
    down: splineAxis(zenithAngles, degrees.zenithAngle),
    around: splineAxis(evenAxis(azimuths[0] - extra * step, step, columns.length), degrees.azimuth),
    columns,
  };
}

/** As in pyuvdata, a grid's edge values serve for two steps beyond it. */
export function splineStencil(grid: AzimuthZenithGrid, degrees: SplineDegrees): Stencil {
  const { down, around, columns } = surfaceOf(grid, degrees);
  const slack = 2 * Math.max(stepOf(grid.azimuths), stepOf(grid.zenithAngles));
  const isNear = ({ points }: SplineAxis, angle: number): boolean =>
    angle >= points[0] - slack && angle <= points[points.length - 1] + slack;
  const unwrapped = TURN - stepOf(grid.azimuths) * (grid.azimuths.length - 1);
  const cut = grid.azimuths[0] - (columns.length > grid.azimuths.length ? 0 : unwrapped / 2);
  const [rowWeights, columnWeights] = [down, around].map(
    ({ degree }) => new Float64Array(degree + 1),
  );
  const weights = new Float64Array(rowWeights.length * columnWeights.length);
  const pixels = new Int32Array(weights.length);
  function aim(east: number, north: number, up: number): boolean {
    const sine = Math.sqrt(east * east + north * north);
    const zenithAngle = Math.atan2(sine, up);
    const bearing = sine > 0 ? Math.atan2(north, east) : Math.PI / 2;
    const azimuth = bearing - TURN * Math.floor((bearing - cut) / TURN);
    if (!isNear(down, zenithAngle) || !isNear(around, azimuth)) return false;
    const firstRow = splinesAt(down, zenithAngle, rowWeights);
    const firstColumn = splinesAt(around, azimuth, columnWeights);
    for (let row = 0, tap = 0; row < rowWeights.length; row++) {
      for (let column = 0; column < columnWeights.length; column++, tap++) {
        pixels[tap] = (firstRow + row) * columns.length + firstColumn + column;
        weights[tap] = rowWeights[row] * columnWeights[column];
      }
    }
    return true;
  }
  return { pixels, weights, aim };
}

/** At the edge of a map that is not whole, the neighbours that it has share the weight. */
export function healpixStencil({ nside, pixels: held }: HealpixPixels): Stencil {
  const [pixels, weights] = [new Int32Array(4), new Float64Array(4)];
  const rings = { nside, order: 'ring' } as const;
  function aim(east: number, north: number, up: number): boolean {
    const sine = Math.sqrt(east * east + north * north);
    const azimuth = sine > 0 ? Math.atan2(north, east) : Math.PI / 2;
    bilinearWeights(rings, azimuth, Math.atan2(up, sine), pixels, weights);
    if (held.length === pixelCount(nside)) return true;
    let total = 0;
    for (let tap = 0; tap < 4; tap++) {
      const place = firstPassing(held.length, (at) => held[at] >= pixels[tap]);
      const isHeld = held[place] === pixels[tap];
      pixels[tap] = isHeld ? place : 0;
      if (isHeld) total += weights[tap];
      else weights[tap] = 0;
    }
    for (let tap = 0; tap < 4; tap++) weights[tap] /= total;
    return total > 0;
  }
  return { pixels, weights, aim };
}
