import { type Canvas, depositor, magnification } from './canvas.ts';
import { blankPlane, columnAt, eastOfColumn, northOfRow, rowAt } from './map.ts';

/** Emission within the square |x|, |y| ≤ 1 of a canvas's axes. */
export interface Area {
  /** The widest spacing of samples that resolves it. */
  detail: number;
  /** Flux per unit area. A sharp edge is spread over `spacing` to either side. */
  brightness(x: Float64Array, y: Float64Array, spacing: number): Float64Array;
}

const MOST_SAMPLES_PER_PIXEL = 4;
const MOST_SAMPLES_ACROSS = 1024;
const SAMPLES_AT_ONCE = 2 ** 14;

/** Calls `use` on runs of 0 … count − 1, so that a formula's temporary arrays stay small. */
function inRuns(count: number, use: (indices: Float64Array) => void): void {
  for (let start = 0; start < count; start += SAMPLES_AT_ONCE) {
    use(new Float64Array(Math.min(SAMPLES_AT_ONCE, count - start)).map((_, at) => start + at));
  }
}

/** For what the pixels do not resolve: sampled in its own axes, so that its flux is kept. */
function scatter(area: Area, canvas: Canvas, plane: Float64Array): void {
  const { grid, alongX, alongY } = canvas;
  const [columns, rows] = [alongX, alongY].map(([east, north]) => {
    const pixels = 2 * Math.hypot(east / grid.pixelWidth, north / grid.pixelHeight);
    return Math.min(Math.ceil(Math.max(4 / area.detail, 3 * pixels)), MOST_SAMPLES_ACROSS);
  });
  const deposit = depositor(canvas, plane);
  inRuns(columns * rows, (indices) => {
    const x = indices.map((at) => (2 * (at % columns) + 1) / columns - 1);
    const y = indices.map((at) => (2 * Math.floor(at / columns) + 1) / rows - 1);
    area.brightness(x, y, 2 / Math.min(columns, rows)).forEach((value, at) => {
      deposit(x[at], y[at], (4 * value) / (columns * rows));
    });
  });
}

/** The first pixel and the count of those within `reach` of a place. */
function span(place: number, reach: number, length: number): [number, number] {
  const first = Math.max(Math.floor(place - reach), 0);
  return [first, Math.max(Math.min(Math.ceil(place + reach) + 1, length) - first, 0)];
}

function gather(area: Area, canvas: Canvas, plane: Float64Array, across: number): void {
  const { grid, origin, alongX, alongY } = canvas;
  const reach = (axis: number): number => Math.abs(alongX[axis]) + Math.abs(alongY[axis]);
  const [left, width] = span(columnAt(grid, origin[0]), reach(0) / grid.pixelWidth, grid.columns);
  const [bottom, height] = span(rowAt(grid, origin[1]), reach(1) / grid.pixelHeight, grid.rows);
  const determinant = alongX[0] * alongY[1] - alongY[0] * alongX[1];
  const weight = (grid.pixelWidth * grid.pixelHeight) / Math.abs(determinant) / across ** 2;
  const spacing = 1 / (across * magnification(canvas).least);
  const perRow = width * across;
  const offset = (sample: number): number => (sample + 0.5) / across - 0.5;
  const easts = new Float64Array(perRow).map(
    (_, at) => (eastOfColumn(grid, left + offset(at)) - origin[0]) / determinant,
  );
  const norths = new Float64Array(height * across).map(
    (_, at) => (northOfRow(grid, bottom + offset(at)) - origin[1]) / determinant,
  );
  const rowsAtOnce = Math.ceil(SAMPLES_AT_ONCE / perRow);
  for (let first = 0; first < norths.length && perRow > 0; first += rowsAtOnce) {
    const rows = Math.min(rowsAtOnce, norths.length - first);
    const [x, y] = [0, 1].map(() => new Float64Array(rows * perRow));
    const pixels = new Int32Array(x.length);
    for (let row = first, at = 0; row < first + rows; row++) {
      const start = (bottom + Math.floor(row / across)) * grid.columns + left;
      for (let column = 0; column < perRow; column++, at++) {
        x[at] = easts[column] * alongY[1] - norths[row] * alongY[0];
        y[at] = norths[row] * alongX[0] - easts[column] * alongX[1];
        pixels[at] = start + Math.floor(column / across);
      }
    }
    const values = area.brightness(x, y, spacing);
    for (let at = 0; at < values.length; at++) {
      if (Math.abs(x[at]) <= 1 && Math.abs(y[at]) <= 1) plane[pixels[at]] += weight * values[at];
    }
  }
}

/** A pixel takes the brightness at its centre, or the mean of more samples where that is too few. */
export function paintArea(area: Area, canvas: Canvas): Float64Array {
  const plane = blankPlane(canvas.grid);
  const across = Math.ceil(1 / (area.detail * magnification(canvas).least));
  if (across <= MOST_SAMPLES_PER_PIXEL) gather(area, canvas, plane, Math.max(across, 1));
  else scatter(area, canvas, plane);
  return plane;
}
