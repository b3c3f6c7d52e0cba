import { InputError } from '../../errors.ts';
import type { RestoringBeam } from '../../imaging/image.ts';
import type { UvPoints } from '../model.ts';
import { MOST_PIXELS_ACROSS } from '../parts/images.ts';

/** Rows run from south to north, and columns from east to west. Lengths are in radians. */
export interface SkyGrid {
  columns: number;
  rows: number;
  pixelWidth: number;
  pixelHeight: number;
  /** The middle of the grid, to the east and north of the phase centre. */
  x: number;
  y: number;
}

/** What a map is of. The position is the phase centre's, in ICRS. */
export interface MapHeader {
  source?: string;
  ra?: number;
  dec?: number;
  frequency?: number;
  timeJd?: number;
  /** What the map has been blurred with already. */
  beam?: RestoringBeam;
}

export interface IntensityMap {
  grid: SkyGrid;
  /** I alone, or I, Q, U and V: each [row][column], in Jy per pixel. */
  stokes: Float64Array[];
  header?: MapHeader;
}

export interface GridOptions {
  /** By default as many as there are columns. */
  rows?: number;
  /** By default the pixels are square. */
  fieldHeight?: number;
  x?: number;
  y?: number;
}

export function checkGrid({ columns, rows, pixelWidth, pixelHeight, x, y }: SkyGrid): void {
  const isCount = (count: number): boolean =>
    Number.isInteger(count) && count >= 1 && count <= MOST_PIXELS_ACROSS;
  if (!isCount(columns) || !isCount(rows)) {
    throw new InputError(
      `Expected 1 to ${MOST_PIXELS_ACROSS} pixels along each side of a map, found ${columns} × ${rows}.`,
    );
  }
  if (!(pixelWidth > 0 && pixelHeight > 0 && Number.isFinite(pixelWidth + pixelHeight + x + y))) {
    throw new InputError(
      `Expected a field of view above zero and a finite centre, found ${columns * pixelWidth} × ${rows * pixelHeight} radians at (${x}, ${y}).`,
    );
  }
}

/** @param fieldOfView from the eastern edge to the western */
export function skyGrid(fieldOfView: number, columns: number, options: GridOptions = {}): SkyGrid {
  const { rows = columns, fieldHeight, x = 0, y = 0 } = options;
  const pixelWidth = fieldOfView / columns;
  const pixelHeight = fieldHeight === undefined ? pixelWidth : fieldHeight / rows;
  const grid = { columns, rows, pixelWidth, pixelHeight, x, y };
  checkGrid(grid);
  return grid;
}

export const eastOfColumn = (grid: SkyGrid, column: number): number =>
  grid.x - (column - (grid.columns - 1) / 2) * grid.pixelWidth;

export const northOfRow = (grid: SkyGrid, row: number): number =>
  grid.y + (row - (grid.rows - 1) / 2) * grid.pixelHeight;

export const columnAt = (grid: SkyGrid, east: number): number =>
  (grid.x - east) / grid.pixelWidth + (grid.columns - 1) / 2;

export const rowAt = (grid: SkyGrid, north: number): number =>
  (north - grid.y) / grid.pixelHeight + (grid.rows - 1) / 2;

export const blankPlane = (grid: SkyGrid): Float64Array =>
  new Float64Array(grid.columns * grid.rows);

/** The baselines of a grid's FFT, as [row][column] in the FFT's order, with zero first. */
export function uvGrid(grid: SkyGrid): UvPoints & { u: Float64Array; v: Float64Array } {
  const { columns, rows, pixelWidth, pixelHeight } = grid;
  const cycles = (index: number, length: number): number =>
    (2 * index < length ? index : index - length) / length;
  return {
    u: blankPlane(grid).map((_, at) => cycles(at % columns, columns) / pixelWidth),
    v: blankPlane(grid).map((_, at) => -cycles(Math.floor(at / columns), rows) / pixelHeight),
  };
}
