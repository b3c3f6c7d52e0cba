import type { Pixel } from '../imaging/wcs.ts';
import { choleskySolve } from '../numerics/cholesky-solve.ts';
import { choleskyFactor } from '../numerics/cholesky.ts';
import type { Raster } from './background.ts';
import { type Covariance, determinantOf, inverseOf } from './ellipses.ts';

/** In pixels. */
export interface Gaussian {
  amplitude: number;
  centre: Pixel;
  moments: Covariance;
}

/** Visits the pixels that are not blank within so many σ, giving the height of a unit Gaussian. */
export function eachUnder(
  { width, height, pixels }: Raster,
  { centre: [column, row], moments }: Gaussian,
  reach: number,
  visit: (at: number, shape: number) => void,
): void {
  const [a, b, c] = inverseOf(moments);
  const [wide, high] = [reach * Math.sqrt(moments[0]), reach * Math.sqrt(moments[2])];
  const [left, right] = [Math.max(0, Math.ceil(column - wide)), Math.min(width - 1, column + wide)];
  for (let y = Math.max(0, Math.ceil(row - high)); y <= Math.min(height - 1, row + high); y++) {
    for (let x = left; x <= right; x++) {
      const square = a * (x - column) ** 2 + 2 * b * (x - column) * (y - row) + c * (y - row) ** 2;
      if (square <= reach ** 2 && Number.isFinite(pixels[y * width + x]))
        visit(y * width + x, Math.exp(-square / 2));
    }
  }
}

/** The amplitude, the centre and the inverse moments. */
const ORDER = 6;
const MOST_STEPS = 40;

interface Normals {
  misfit: number;
  matrix: Float64Array;
  gradient: Float64Array;
}

function normalsOf({ width, pixels }: Raster, places: number[], terms: number[]): Normals {
  const [amplitude, column, row, a, b, c] = terms;
  const [matrix, gradient, slopes] = [ORDER ** 2, ORDER, ORDER].map((n) => new Float64Array(n));
  let misfit = 0;
  for (const at of places) {
    const x = (at % width) - column;
    const y = Math.floor(at / width) - row;
    slopes[0] = Math.exp(-(a * x * x + 2 * b * x * y + c * y * y) / 2);
    const model = amplitude * slopes[0];
    slopes[1] = model * (a * x + b * y);
    slopes[2] = model * (b * x + c * y);
    slopes[3] = (-model * x * x) / 2;
    slopes[4] = -model * x * y;
    slopes[5] = (-model * y * y) / 2;
    misfit += (pixels[at] - model) ** 2;
    for (let i = 0; i < ORDER; i++) {
      gradient[i] += slopes[i] * (pixels[at] - model);
      for (let j = 0; j <= i; j++) matrix[i * ORDER + j] += slopes[i] * slopes[j];
    }
  }
  return { misfit, matrix, gradient };
}

/** Least squares over some pixels, by Levenberg and Marquardt. Undefined if they are too few. */
export function fitGaussian(
  image: Raster,
  places: number[],
  start: Gaussian,
): Gaussian | undefined {
  if (places.length <= ORDER) return undefined;
  let terms = [start.amplitude, ...start.centre, ...inverseOf(start.moments)];
  let normals = normalsOf(image, places, terms);
  for (let step = 0, damping = 1e-3; step < MOST_STEPS; step++) {
    const damped = normals.matrix.map((value, at) => value * (at % (ORDER + 1) ? 1 : 1 + damping));
    const factor = choleskyFactor(damped, ORDER);
    if (!factor) return undefined;
    const change = choleskySolve(factor, normals.gradient.slice());
    const tried = terms.map((value, at) => value + change[at]);
    const isPeak = tried[3] > 0 && determinantOf([tried[3], tried[4], tried[5]]) > 0;
    const next = isPeak ? normalsOf(image, places, tried) : undefined;
    if (!next || !(next.misfit <= normals.misfit)) {
      damping *= 10;
      continue;
    }
    const isSettled = normals.misfit - next.misfit <= 1e-7 * normals.misfit;
    [terms, normals, damping] = [tried, next, damping / 10];
    if (isSettled) break;
  }
  const [amplitude, column, row, a, b, c] = terms;
  return { amplitude, centre: [column, row], moments: inverseOf([a, b, c]) };
}

/** The top of a peak between its pixels, from a quadratic through their logarithms. */
export function summitOf({ width, pixels }: Raster, at: number): Omit<Gaussian, 'moments'> {
  const [column, row] = [at % width, Math.floor(at / width)];
  const f = (x: number, y: number): number => Math.log(pixels[at + y * width + x] / pixels[at]);
  const [p, q] = [(f(1, 0) - f(-1, 0)) / 2, (f(0, 1) - f(0, -1)) / 2];
  const twist = (f(1, 1) + f(-1, -1) - f(1, -1) - f(-1, 1)) / 4 || 0;
  const [a, b, c] = inverseOf([-f(1, 0) - f(-1, 0), -twist, -f(0, 1) - f(0, -1)]);
  const [x, y] = [a * p + b * q, b * p + c * q];
  if (column === 0 || column === width - 1 || !(a > 0 && c > 0 && Math.hypot(x, y) < 1))
    return { amplitude: pixels[at], centre: [column, row] };
  return { amplitude: pixels[at] * Math.exp((p * x + q * y) / 2), centre: [column + x, row + y] };
}
