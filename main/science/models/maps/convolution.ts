// One factor is painted on a padded grid, and its FFT is multiplied by the others' visibilities.

import { fastLength } from '../../numerics/nufft/plan.ts';
import { extentOf } from '../extent.ts';
import type { Kind, Model } from '../model.ts';
import { childrenOf, isRaster, isTemplate } from '../parts/table.ts';
import type { Plane } from '../plane.ts';
import { PlaneFft } from '../rasters/plane-fft.ts';
import { type Complex, real, spread, sumOfProducts, times } from '../tape/arithmetic.ts';
import { reciprocal, sinc } from '../tape/functions.ts';
import { fixed, type Value } from '../tape/term.ts';
import { stokesProduct, transformOf } from '../transforms.ts';
import { type Canvas, canvasOf, magnification, shiftedCanvas } from './canvas.ts';
import { blankPlane, type SkyGrid, uvGrid } from './map.ts';
import { paintPixels } from './paint-pixels.ts';

type Painter = (model: Model, canvas: Canvas) => Float64Array[];

/** A kernel that reaches fewer pixels than this has not died away by the Nyquist frequency. */
const RESOLVED_REACH = 5;
/** The widest margin, unless the grid itself is wider. Beyond it the pixels are made larger. */
const WIDEST_MARGIN = 128;
const THIN: Kind[] = [
  'zero',
  'point',
  'components',
  'ring',
  'm-ring',
  'polar-m-ring',
  'parabolic-segment',
];

const holds = (model: Model, test: (part: Model) => boolean): boolean =>
  test(model) || childrenOf(model).some((child) => holds(child, test));

const hasArea = (model: Model): boolean =>
  holds(model, (part) =>
    childrenOf(part).length === 0
      ? !THIN.includes(part.kind)
      : ['smooth', 'convolve'].includes(part.kind),
  );

const isSlowToTransform = (model: Model): boolean =>
  holds(model, (part) => isRaster(part) || isTemplate(part) || part.kind === 'components');

function partFactors(models: readonly Model[]): { painted: Model; kernel: Model } {
  const [painted = { kind: 'point' }] = models
    .filter((model) => model.kind !== 'butterworth')
    .toSorted(
      (a, b) =>
        Number(isSlowToTransform(b)) - Number(isSlowToTransform(a)) ||
        Number(hasArea(a)) - Number(hasArea(b)) ||
        extentOf(b) - extentOf(a),
    );
  const index = models.indexOf(painted);
  return { painted, kernel: { kind: 'convolve', models: models.filter((_, at) => at !== index) } };
}

function kernelSpectrum(kernel: Model, canvas: Canvas, isResolved: boolean): Complex[] {
  const { grid, alongX, alongY } = canvas;
  const points = uvGrid(grid);
  const boxes = [
    times(Math.PI * grid.pixelWidth, fixed(points.u)),
    times(Math.PI * grid.pixelHeight, fixed(points.v)),
  ].map(sinc);
  // With sin(πup) / πp for u, a small Gaussian keeps its variance and does not ring.
  const [u, v] = [points.u, points.v].map((values, axis): Value =>
    times(fixed(values), isResolved ? 1 : boxes[axis]),
  );
  const own: Plane = {
    east: sumOfProducts([u, alongX[0]], [v, alongX[1]]),
    north: sumOfProducts([u, alongY[0]], [v, alongY[1]]),
  };
  const sharing = canvas.sharing === 'cubic' ? times(...boxes, ...boxes, ...boxes, ...boxes) : 1;
  return stokesProduct(transformOf(kernel, own), [real(reciprocal(sharing))]);
}

/** Convolves a plane on the padded grid, and cuts the grid out of its middle. */
function filtered(
  plane: Float64Array,
  spectrum: Complex,
  padded: SkyGrid,
  grid: SkyGrid,
): Float64Array {
  const fft = new PlaneFft(padded.columns, padded.rows);
  const { values } = fft;
  const [re, im] = [spectrum.re, spectrum.im].map((part) => spread(part, plane.length).values);
  for (let at = 0; at < plane.length; at++) values[2 * at] = plane[at];
  fft.transform();
  // The conjugate's transform is the conjugate of the inverse, whose real part is all that is kept.
  for (let at = 0; at < plane.length; at++) {
    const a = values[2 * at];
    const b = values[2 * at + 1];
    values[2 * at] = a * re[at] - b * im[at];
    values[2 * at + 1] = -(a * im[at] + b * re[at]);
  }
  fft.transform();
  const first =
    ((padded.rows - grid.rows) >> 1) * padded.columns + ((padded.columns - grid.columns) >> 1);
  const middle = blankPlane(grid);
  for (let row = 0; row < grid.rows; row++) {
    for (let column = 0; column < grid.columns; column++) {
      const from = first + row * padded.columns + column;
      middle[row * grid.columns + column] = values[2 * from] / plane.length;
    }
  }
  return middle;
}

function paddedGrid(grid: SkyGrid, margin: number): SkyGrid {
  const [columns, rows] = [grid.columns, grid.rows].map((length) =>
    fastLength(length + 2 * margin),
  );
  const x = grid.x - (((columns - grid.columns) % 2) * grid.pixelWidth) / 2;
  const y = grid.y + (((rows - grid.rows) % 2) * grid.pixelHeight) / 2;
  return { ...grid, columns, rows, x, y };
}

function paintCoarsely(
  models: readonly Model[],
  canvas: Canvas,
  paint: Painter,
  factor: number,
): Float64Array[] {
  const { grid } = canvas;
  const [columns, rows] = [grid.columns, grid.rows].map((length) => Math.ceil(length / factor) + 4);
  const [pixelWidth, pixelHeight] = [grid.pixelWidth * factor, grid.pixelHeight * factor];
  const coarse = { ...grid, columns, rows, pixelWidth, pixelHeight };
  const layout = {
    columns,
    rows,
    fieldOfView: columns * pixelWidth,
    fieldHeight: rows * pixelHeight,
    pulse: 'bicubic',
  } as const;
  return paintConvolution(models, { ...canvas, grid: coarse }, paint).map((plane) =>
    paintPixels(plane, layout, shiftedCanvas(canvasOf(grid), grid.x, grid.y)),
  );
}

export function paintConvolution(
  models: readonly Model[],
  canvas: Canvas,
  paint: Painter,
): Float64Array[] {
  const { grid } = canvas;
  const { painted, kernel } = partFactors(models);
  const reach = extentOf(kernel) * magnification(canvas).most;
  const widest = Math.max(WIDEST_MARGIN, grid.columns / 2, grid.rows / 2);
  if (reach > widest) return paintCoarsely(models, canvas, paint, Math.ceil((2 * reach) / widest));

  const isResolved = reach > RESOLVED_REACH;
  const padded = paddedGrid(grid, Math.ceil(reach) + 2);
  // Points and curves are shared by a spline that the spectrum then takes out again.
  const sharing = isResolved && !hasArea(painted) ? 'cubic' : 'triangle';
  const inner: Canvas = { ...canvas, grid: padded, sharing };
  const [planes, spectra] = [paint(painted, inner), kernelSpectrum(kernel, inner, isResolved)];
  return Array.from({ length: Math.max(planes.length, spectra.length) }, (_, index) =>
    filtered(planes[index % planes.length], spectra[index % spectra.length], padded, grid),
  );
}
