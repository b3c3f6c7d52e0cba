import type { Weighting } from './plan.ts';

/** Samples of the uv plane, one of each pair ±(u, v). */
export interface UvPoints {
  /** [point][u, v] in wavelengths. */
  uv: Float64Array;
  /** Inverse variances, in any unit. By default they are equal. */
  weights?: Float64Array;
}

export interface WeightingOptions {
  weighting: Weighting;
  /** Briggs's R, from −2 (nearly uniform) to 2 (nearly natural). By default 0. */
  robust?: number;
}

/** The longest baseline spans this many cells: an image of 512 pixels, four to its fringe. */
const CELLS_OF_REACH = 128;

export function longestSpacing(uv: Float64Array): number {
  let most = 0;
  for (let at = 0; at < uv.length; at += 2) most = Math.max(most, uv[at] ** 2 + uv[at + 1] ** 2);
  return Math.sqrt(most);
}

/** The summed weight W of each point's cell, counting mirror images. */
function densities(uv: Float64Array, natural: Float64Array): Float64Array {
  const side = 2 * CELLS_OF_REACH + 1;
  const cellsPerUnit = CELLS_OF_REACH / longestSpacing(uv);
  const grid = new Float64Array(side * side);
  const along = (value: number): number => Math.round(value * cellsPerUnit) + CELLS_OF_REACH;
  const cells = new Int32Array(natural.length);
  for (let point = 0; point < cells.length; point++) {
    cells[point] = along(uv[2 * point + 1]) * side + along(uv[2 * point]);
    grid[cells[point]] += natural[point];
    grid[grid.length - 1 - cells[point]] += natural[point];
  }
  const density = new Float64Array(cells.length);
  for (let point = 0; point < cells.length; point++) density[point] = grid[cells[point]];
  return density;
}

/** The 1 / f² that is added to each W, given Σ W² / Σ W over the cells. */
export const densityFloor = (
  { weighting, robust = 0 }: WeightingOptions,
  typical: number,
): number => (weighting === 'uniform' ? 0 : typical / (5 * 10 ** -robust) ** 2);

/**
 * Imaging weights that sum to one, and the image's noise over that with natural weights w.
 * Uniform: w / W. Briggs (1995): w / (1 + f² W), with f² = (5 · 10⁻ᴿ)² Σ W / Σ W² over the cells.
 */
export function imagingWeights(
  { uv, weights: natural = new Float64Array(uv.length / 2).fill(1) }: UvPoints,
  options: WeightingOptions,
): { weights: Float64Array; noiseFactor: number } {
  const { length } = natural;
  const weights = natural.slice();
  let [total, sum, variance, squares] = [0, 0, 0, 0];
  for (let at = 0; at < length; at++) total += natural[at];
  if (options.weighting !== 'natural') {
    const density = densities(uv, natural);
    for (let at = 0; at < length; at++) squares += natural[at] * density[at];
    const floor = densityFloor(options, squares / total);
    for (let at = 0; at < length; at++) weights[at] &&= weights[at] / (floor + density[at]);
  }
  for (let at = 0; at < length; at++) {
    sum += weights[at];
    variance += weights[at] && weights[at] ** 2 / natural[at];
  }
  for (let at = 0; at < length; at++) weights[at] /= sum;
  return { weights, noiseFactor: Math.sqrt(variance * total) / sum };
}
