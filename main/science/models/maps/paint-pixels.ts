import type { RasterLayout } from '../model.ts';
import { PULSE_REACH, pulseProfile } from '../rasters/pulses.ts';
import { pixelSizes } from '../rasters/raster.ts';
import { numberOf } from '../tape/term.ts';
import { paintArea } from './areas.ts';
import { type Canvas, depositor, stretchedCanvas } from './canvas.ts';
import { blankPlane, columnAt, rowAt } from './map.ts';

type Profile = (distance: number) => number;

/** The part of one pulse that falls in each of a run of the canvas's pixels. */
interface Shares {
  first: number;
  weights: number[];
}

/** Milne's rule is exact for the polynomial pulses, between their knots. */
function integral(profile: Profile, from: number, to: number): number {
  let sum = 0;
  for (let knot = -PULSE_REACH; knot < PULSE_REACH; knot += 1 / 16) {
    const start = Math.max(from, knot);
    const width = Math.min(to, knot + 1 / 16) - start;
    if (width <= 0) continue;
    const at = (fraction: number): number => profile(Math.abs(start + fraction * width));
    sum += (width * (2 * at(0.25) - at(0.5) + 2 * at(0.75))) / 3;
  }
  return sum;
}

/** `middle` and `step` place the raster's pixels along an axis of `length` pixels. */
function sharesOf(
  profile: Profile,
  count: number,
  middle: number,
  step: number,
  length: number,
): Shares[] {
  const size = Math.abs(step);
  return Array.from({ length: count }, (_, pixel) => {
    const centre = middle + step * (pixel - (count - 1) / 2);
    const first = Math.max(Math.round(centre - PULSE_REACH * size), 0);
    const last = Math.min(Math.round(centre + PULSE_REACH * size), length - 1);
    const weights = Array.from({ length: last + 1 - first }, (_, at) =>
      integral(profile, (first + at - 0.5 - centre) / size, (first + at + 0.5 - centre) / size),
    );
    return { first, weights };
  });
}

/** With axes along the grid's, each pixel gets exactly the flux that falls in it. */
function paintAligned(fluxes: Float64Array, layout: RasterLayout, canvas: Canvas): Float64Array {
  const { grid, origin, alongX, alongY } = canvas;
  const profile = pulseProfile(layout);
  const across = sharesOf(
    profile,
    layout.columns,
    columnAt(grid, origin[0]),
    alongX[0] / grid.pixelWidth,
    grid.columns,
  );
  const up = sharesOf(
    profile,
    layout.rows,
    rowAt(grid, origin[1]),
    alongY[1] / grid.pixelHeight,
    grid.rows,
  );
  const plane = blankPlane(grid);
  const line = new Float64Array(grid.columns);
  up.forEach((rowShares, row) => {
    line.fill(0);
    across.forEach(({ first, weights }, column) => {
      const flux = fluxes[row * layout.columns + column];
      for (let at = 0; at < weights.length; at++) line[first + at] += flux * weights[at];
    });
    rowShares.weights.forEach((weight, at) => {
      const start = (rowShares.first + at) * grid.columns;
      for (let column = 0; column < line.length; column++)
        plane[start + column] += weight * line[column];
    });
  });
  return plane;
}

function paintTurned(fluxes: Float64Array, layout: RasterLayout, canvas: Canvas): Float64Array {
  const { columns, rows } = layout;
  const profile = pulseProfile(layout);
  const [halfWidth, halfHeight] = [columns / 2 + PULSE_REACH, rows / 2 + PULSE_REACH];
  const brightnessAt = (column: number, row: number): number => {
    let sum = 0;
    const lastColumn = Math.min(column + PULSE_REACH, columns - 1);
    const lastRow = Math.min(row + PULSE_REACH, rows - 1);
    for (let j = Math.max(Math.ceil(row - PULSE_REACH), 0); j <= lastRow; j++) {
      const inRow = profile(Math.abs(j - row));
      for (let i = Math.max(Math.ceil(column - PULSE_REACH), 0); i <= lastColumn; i++) {
        sum += fluxes[j * columns + i] * inRow * profile(Math.abs(i - column));
      }
    }
    return sum * halfWidth * halfHeight;
  };
  const brightness = (x: Float64Array, y: Float64Array): Float64Array =>
    x.map((east, at) =>
      brightnessAt((columns - 1) / 2 - east * halfWidth, (rows - 1) / 2 + y[at] * halfHeight),
    );
  const detail = 0.5 / Math.max(halfWidth, halfHeight);
  return paintArea({ detail, brightness }, stretchedCanvas(canvas, halfWidth, halfHeight));
}

export function paintPixels(
  fluxes: Float64Array,
  layout: RasterLayout,
  outer: Canvas,
): Float64Array {
  const { columns, rows } = layout;
  const pixel = pixelSizes(layout);
  const canvas = stretchedCanvas(outer, numberOf(pixel.east), numberOf(pixel.north));
  if (layout.pulse !== 'delta') {
    const isAligned = canvas.alongX[1] === 0 && canvas.alongY[0] === 0;
    return (isAligned ? paintAligned : paintTurned)(fluxes, layout, canvas);
  }
  const plane = blankPlane(canvas.grid);
  const deposit = depositor(canvas, plane);
  fluxes.forEach((flux, at) =>
    deposit((columns - 1) / 2 - (at % columns), Math.floor(at / columns) - (rows - 1) / 2, flux),
  );
  return plane;
}
