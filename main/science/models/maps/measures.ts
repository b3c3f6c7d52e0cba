import { InputError } from '../../errors.ts';
import { eastOfColumn, type IntensityMap, northOfRow } from './map.ts';

/** In Jy, for each Stokes parameter that the map has. */
export const mapFlux = (map: IntensityMap): number[] =>
  map.stokes.map((plane) => plane.reduce((sum, value) => sum + value, 0));

/** The mean of a function of position, weighted by Stokes I. */
function meanOver(map: IntensityMap, valueAt: (x: number, y: number) => number): number {
  const { grid } = map;
  let [sum, flux] = [0, 0];
  map.stokes[0].forEach((value, at) => {
    const [column, row] = [at % grid.columns, Math.floor(at / grid.columns)];
    sum += value * valueAt(eastOfColumn(grid, column), northOfRow(grid, row));
    flux += value;
  });
  if (flux === 0) throw new InputError('A map with no flux has no centroid or moments.');
  return sum / flux;
}

export const centroid = (map: IntensityMap): { x: number; y: number } => ({
  x: meanOver(map, (x) => x),
  y: meanOver(map, (_, y) => y),
});

/** In square radians. It is taken about the centroid, unless another point is given. */
export const secondMoment = (
  map: IntensityMap,
  about = centroid(map),
): { xx: number; xy: number; yy: number } => ({
  xx: meanOver(map, (x) => (x - about.x) ** 2),
  xy: meanOver(map, (x, y) => (x - about.x) * (y - about.y)),
  yy: meanOver(map, (_, y) => (y - about.y) ** 2),
});
