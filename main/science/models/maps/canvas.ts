import { pulseProfile } from '../rasters/pulses.ts';
import { columnAt, rowAt, type SkyGrid } from './map.ts';

type Pair = [x: number, y: number];

/** A grid, and where on it a part's own axes lie. */
export interface Canvas {
  grid: SkyGrid;
  /** On the sky: the part's origin, and a unit step along its x and along its y. */
  origin: Pair;
  alongX: Pair;
  alongY: Pair;
  /** How a point is shared among pixels. Either keeps its flux and its centroid. */
  sharing: 'triangle' | 'cubic';
}

export const canvasOf = (grid: SkyGrid): Canvas => ({
  grid,
  origin: [0, 0],
  alongX: [1, 0],
  alongY: [0, 1],
  sharing: 'triangle',
});

const stepOnSky = ({ alongX, alongY }: Canvas, x: number, y: number): Pair => [
  x * alongX[0] + y * alongY[0],
  x * alongX[1] + y * alongY[1],
];

export function shiftedCanvas(canvas: Canvas, x: number, y: number): Canvas {
  const [east, north] = stepOnSky(canvas, x, y);
  return { ...canvas, origin: [canvas.origin[0] + east, canvas.origin[1] + north] };
}

export const stretchedCanvas = (canvas: Canvas, x: number, y = x): Canvas => ({
  ...canvas,
  alongX: stepOnSky(canvas, x, 0),
  alongY: stepOnSky(canvas, 0, y),
});

export const rotatedCanvas = (canvas: Canvas, angle: number): Canvas => ({
  ...canvas,
  alongX: stepOnSky(canvas, Math.cos(angle), -Math.sin(angle)),
  alongY: stepOnSky(canvas, Math.sin(angle), Math.cos(angle)),
});

/** The most and the least pixels that a unit step of the part's can span: the singular values. */
export function magnification({ grid, alongX, alongY }: Canvas): { most: number; least: number } {
  const [a, b] = [alongX[0] / grid.pixelWidth, alongY[0] / grid.pixelWidth];
  const [c, d] = [alongX[1] / grid.pixelHeight, alongY[1] / grid.pixelHeight];
  const most = (Math.hypot(a + d, b - c) + Math.hypot(a - d, b + c)) / 2;
  return { most, least: Math.abs(a * d - b * c) / most || 0 };
}

/** Gives a function that adds a point, in the part's axes, to a plane. */
export function depositor(
  canvas: Canvas,
  plane: Float64Array,
): (x: number, y: number, flux: number) => void {
  const { grid, origin, alongX, alongY, sharing } = canvas;
  const share = pulseProfile({ pulse: sharing });
  const reach = sharing === 'cubic' ? 2 : 1;
  return (x, y, flux) => {
    const column = columnAt(grid, origin[0] + x * alongX[0] + y * alongY[0]);
    const row = rowAt(grid, origin[1] + x * alongX[1] + y * alongY[1]);
    const lastColumn = Math.min(Math.floor(column + reach), grid.columns - 1);
    const lastRow = Math.min(Math.floor(row + reach), grid.rows - 1);
    for (let j = Math.max(Math.ceil(row - reach), 0); j <= lastRow; j++) {
      const inRow = flux * share(Math.abs(j - row));
      for (let i = Math.max(Math.ceil(column - reach), 0); i <= lastColumn; i++) {
        plane[j * grid.columns + i] += inRow * share(Math.abs(i - column));
      }
    }
  };
}
