import type { Algorithm, Model, Pulse } from '../model.ts';
import type { IntensityMap, SkyGrid } from './map.ts';
import { centroid } from './measures.ts';
import { intensityMap } from './render.ts';

/** A map as a continuous image. With the default pulse, its visibilities are the pixels' plain sum. */
export function mapModel(
  { grid, stokes }: IntensityMap,
  { pulse = 'delta', algorithm }: { pulse?: Pulse; algorithm?: Algorithm } = {},
): Model {
  const { columns, rows, pixelWidth, pixelHeight, x, y } = grid;
  const field = { fieldOfView: columns * pixelWidth, fieldHeight: rows * pixelHeight };
  const [i, q, u, v] = stokes.map((fluxes): Model => ({
    kind: 'raster',
    fluxes,
    columns,
    rows,
    ...field,
    pulse,
    algorithm,
  }));
  return { kind: 'shift', x, y, model: stokes.length === 1 ? i : { kind: 'stokes', i, q, u, v } };
}

/**
 * Applies modifiers or a convolution to a map, and draws it again. Flux is shared by area, or by
 * linear interpolation on to smaller pixels. The header's beam no longer holds, and is dropped.
 */
export function modifyMap(
  map: IntensityMap,
  modify: (model: Model) => Model,
  grid = map.grid,
): IntensityMap {
  const isFiner =
    grid.pixelWidth * grid.pixelHeight < 0.99 * map.grid.pixelWidth * map.grid.pixelHeight;
  const model = mapModel(map, { pulse: isFiner ? 'triangle' : 'square' });
  return {
    ...intensityMap(modify(model), grid),
    header: map.header && { ...map.header, beam: undefined },
  };
}

export const regrid = (map: IntensityMap, grid: SkyGrid): IntensityMap => ({
  ...modifyMap(map, (model) => model, grid),
  header: map.header,
});

/** Moves the centroid, and the middle of the grid, to the origin. */
export function centreMap(map: IntensityMap): IntensityMap {
  const { x, y } = centroid(map);
  const grid = { ...map.grid, x: 0, y: 0 };
  const moved = modifyMap(map, (model) => ({ kind: 'shift', model, x: -x, y: -y }), grid);
  return { ...moved, header: map.header };
}

/** The edges are padded, so nothing wraps round. */
export const convolveMap = (map: IntensityMap, kernel: Model): IntensityMap =>
  modifyMap(map, (model) => ({ kind: 'convolve', models: [model, kernel] }));

export const smoothMap = (map: IntensityMap, fwhm: number): IntensityMap =>
  convolveMap(map, { kind: 'gaussian', fwhm });
