import { PHASORS_PER_POINT, pixelKernels } from '../../../../native/models.ts';
import type { Algorithm } from '../model.ts';
import { type Complex, spread } from '../tape/arithmetic.ts';
import { commonLength, operation, type Term, type Value } from '../tape/term.ts';
import { griddedSum } from './gridded-sum.ts';

export interface PixelLayout {
  columns: number;
  rows: number;
  algorithm?: Algorithm;
}

/** A linear map from pixels to visibilities, and its transpose. */
export interface PixelMap {
  apply(pixels: Float64Array, re: Float64Array, im: Float64Array): void;
  addTransposed(re: Float64Array, im: Float64Array, pixels: Float64Array): void;
}

/** The first pixel's phasor, and the steps to the next column and the next row. */
function fillPhasors(phasors: Float64Array, layout: PixelLayout, across: Term, up: Term): void {
  for (let at = 0; at < across.values.length; at++) {
    const a = across.values[at];
    const b = up.values[at];
    const first = -(a * (layout.columns - 1) + b * (layout.rows - 1)) / 2;
    for (let which = 0; which < PHASORS_PER_POINT; which++) {
      const phase = which === 0 ? first : which === 1 ? a : b;
      phasors[2 * (PHASORS_PER_POINT * at + which)] = Math.cos(phase);
      phasors[2 * (PHASORS_PER_POINT * at + which) + 1] = Math.sin(phase);
    }
  }
}

function directSum(columns: number, phasors: Float64Array): PixelMap {
  const { sumPixels, addToPixels } = pixelKernels();
  return {
    apply: (pixels, re, im) => sumPixels(pixels, columns, phasors, re, im),
    addTransposed: (re, im, pixels) => addToPixels(pixels, columns, phasors, re, im),
  };
}

/** ∂V/∂step is i times the sum of the pixels, each weighted by its place along the step's axis. */
function stepPullback(
  map: PixelMap,
  pixels: Term,
  step: Term,
  placeOf: (pixel: number) => number,
): (re: Term, im: Term) => void {
  if (!step.step) return () => undefined;
  const places = pixels.values.map((_, pixel) => placeOf(pixel));
  const weighted = new Float64Array(places.length);
  const [sumRe, sumIm] = [step.values.slice(), step.values.slice()];
  return (re, im) => {
    for (let at = 0; at < places.length; at++) weighted[at] = places[at] * pixels.values[at];
    map.apply(weighted, sumRe, sumIm);
    for (let at = 0; at < sumRe.length; at++) {
      step.slopes[at] += im.slopes[at] * sumRe[at] - re.slopes[at] * sumIm[at];
    }
  };
}

/**
 * Σ flux · exp(i (across · column + up · row)), counting from the middle of the image. Steps that
 * depend on θ always take the direct sum, whose derivative by them is exact.
 */
export function pixelSum(
  fluxes: Value,
  layout: PixelLayout,
  acrossStep: Value,
  upStep: Value,
): Complex {
  const { columns, rows, algorithm = 'dft' } = layout;
  const length = commonLength([acrossStep, upStep]);
  const pixels = spread(fluxes, columns * rows);
  const [across, up] = [spread(acrossStep, length), spread(upStep, length)];
  const isMoving = Boolean(across.step ?? up.step);
  const phasors = new Float64Array(2 * PHASORS_PER_POINT * length);
  if (!isMoving) fillPhasors(phasors, layout, across, up);
  const map =
    isMoving || algorithm === 'dft'
      ? directSum(columns, phasors)
      : griddedSum(algorithm, layout, across.values, up.values);
  const pullAcross = stepPullback(map, pixels, across, (at) => (at % columns) - (columns - 1) / 2);
  const pullUp = stepPullback(map, pixels, up, (at) => Math.floor(at / columns) - (rows - 1) / 2);

  const [re, im] = operation([pixels, across, up], { count: 2, length }, ([real, imaginary]) => ({
    forward() {
      if (isMoving) fillPhasors(phasors, layout, across, up);
      map.apply(pixels.values, real.values, imaginary.values);
    },
    backward() {
      if (pixels.step) map.addTransposed(real.slopes, imaginary.slopes, pixels.slopes);
      pullAcross(real, imaginary);
      pullUp(real, imaginary);
    },
  }));
  return { re, im };
}
