// Pad, transform and interpolate. The plain FFT interpolates with a polynomial. The non-uniform
// FFT does so with the kernel of Barnett, Magland and af Klinteberg (2019), exp(β (√(1 − t²) − 1)),
// and first divides the pixels by that kernel's transform.

import { TURN } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { fastLength } from '../../numerics/nufft/plan.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { PixelLayout, PixelMap } from './pixel-sum.ts';
import { PlaneFft } from './plane-fft.ts';

interface Interpolation {
  padding: number;
  width: number;
  /** Of a cell at this distance from the point. */
  weight(distance: number): number;
  /** What interpolation leaves of a wave with this many cycles per cell. */
  response(cycles: number): number;
}

const MOST_CELLS = 2 ** 25;
const [LAGRANGE_WIDTH, KERNEL_WIDTH] = [6, 12];
const KERNEL_RULE = gaussLegendre(48);

function lagrangeWeight(distance: number): number {
  const own = Math.floor(Math.abs(distance));
  let weight = 1;
  for (let other = own + 1 - LAGRANGE_WIDTH / 2; other <= own + LAGRANGE_WIDTH / 2; other++) {
    if (other !== 0) weight *= 1 - Math.abs(distance) / other;
  }
  return weight;
}

function kernelWeight(distance: number): number {
  const root = Math.sqrt(Math.max(0, 1 - ((2 * distance) / KERNEL_WIDTH) ** 2));
  return Math.exp(2.3 * KERNEL_WIDTH * (root - 1));
}

const INTERPOLATIONS: Record<'fft' | 'nufft', Interpolation> = {
  fft: { padding: 4, width: LAGRANGE_WIDTH, weight: lagrangeWeight, response: () => 1 },
  nufft: {
    padding: 2,
    width: KERNEL_WIDTH,
    weight: kernelWeight,
    response: (cycles) =>
      KERNEL_RULE.reduce((sum, { offset, weight }) => {
        const distance = offset * KERNEL_WIDTH;
        return (
          sum + KERNEL_WIDTH * weight * kernelWeight(distance) * Math.cos(TURN * cycles * distance)
        );
      }, 0),
  },
};

interface Axis {
  length: number;
  /** [pixel] */
  pixelCells: Int32Array;
  corrections: Float64Array;
  /** [point][width] */
  cells: Int32Array;
  weights: Float64Array;
  /** In pixels, from the middle of the image to the pixel in cell 0. */
  origin: number;
}

function axisOf(interpolation: Interpolation, pixels: number, steps: Float64Array): Axis {
  const { padding, width, weight, response } = interpolation;
  const length = fastLength(Math.max(padding * pixels, width));
  const wrap = (cell: number): number => ((cell % length) + length) % length;
  const places = Array.from({ length: pixels }, (_, pixel) => pixel - (pixels >> 1));
  const cells = new Int32Array(steps.length * width);
  const weights = new Float64Array(cells.length);
  steps.forEach((step, point) => {
    const place = (-step * length) / TURN;
    const first = Math.floor(place) + 1 - width / 2;
    for (let tap = 0; tap < width; tap++) {
      cells[point * width + tap] = wrap(first + tap);
      weights[point * width + tap] = weight(first + tap - place);
    }
  });
  const corrections = Float64Array.from(places, (place) => 1 / response(place / length));
  const origin = (pixels >> 1) - (pixels - 1) / 2;
  return { length, pixelCells: Int32Array.from(places, wrap), corrections, cells, weights, origin };
}

export function griddedSum(
  algorithm: 'fft' | 'nufft',
  { columns, rows }: PixelLayout,
  across: Float64Array,
  up: Float64Array,
): PixelMap {
  const interpolation = INTERPOLATIONS[algorithm];
  const { width } = interpolation;
  const [x, y] = [axisOf(interpolation, columns, across), axisOf(interpolation, rows, up)];
  if (x.length * y.length > MOST_CELLS) {
    throw new InputError(
      `${columns} × ${rows} pixels are too many to pad for the ${algorithm}. Use the dft, or fewer.`,
    );
  }
  const fft = new PlaneFft(x.length, y.length);
  const grid = fft.values;
  const phases = across.map((step, point) => step * x.origin + up[point] * y.origin);
  const [cosines, sines] = [phases.map(Math.cos), phases.map(Math.sin)];
  const pixelCells = new Int32Array(columns * rows).map(
    (_, at) => 2 * (y.pixelCells[Math.floor(at / columns)] * x.length + x.pixelCells[at % columns]),
  );
  const corrections = new Float64Array(columns * rows).map(
    (_, at) => y.corrections[Math.floor(at / columns)] * x.corrections[at % columns],
  );

  return {
    apply(pixels, re, im) {
      grid.fill(0);
      for (let at = 0; at < pixels.length; at++)
        grid[pixelCells[at]] = pixels[at] * corrections[at];
      fft.transform();
      for (let point = 0; point < re.length; point++) {
        let real = 0;
        let imaginary = 0;
        for (let row = point * width; row < (point + 1) * width; row++) {
          for (let column = point * width; column < (point + 1) * width; column++) {
            const cell = 2 * (y.cells[row] * x.length + x.cells[column]);
            const weight = y.weights[row] * x.weights[column];
            real += weight * grid[cell];
            imaginary += weight * grid[cell + 1];
          }
        }
        re[point] = real * cosines[point] - imaginary * sines[point];
        im[point] = real * sines[point] + imaginary * cosines[point];
      }
    },
    // The FFT is its own transpose, so the conjugate of the adjoint goes through it once more.
    addTransposed(re, im, pixels) {
      grid.fill(0);
      for (let point = 0; point < re.length; point++) {
        const real = re[point] * cosines[point] + im[point] * sines[point];
        const imaginary = re[point] * sines[point] - im[point] * cosines[point];
        for (let row = point * width; row < (point + 1) * width; row++) {
          for (let column = point * width; column < (point + 1) * width; column++) {
            const cell = 2 * (y.cells[row] * x.length + x.cells[column]);
            const weight = y.weights[row] * x.weights[column];
            grid[cell] += weight * real;
            grid[cell + 1] += weight * imaginary;
          }
        }
      }
      fft.transform();
      for (let at = 0; at < pixels.length; at++)
        pixels[at] += grid[pixelCells[at]] * corrections[at];
    },
  };
}
