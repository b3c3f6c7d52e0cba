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
  return natural.map((_, point) => grid[cells[point]]);
}

/**
 * Imaging weights that sum to one, and the image's noise over that with natural weights w.
 * Uniform: w / W. Briggs (1995): w / (1 + f² W), with f² = (5 · 10⁻ᴿ)² Σ W / Σ W² over the cells.
 */
export function imagingWeights(
  { uv, weights: natural = new Float64Array(uv.length / 2).fill(1) }: UvPoints,
  { weighting, robust = 0 }: WeightingOptions,
): { weights: Float64Array; noiseFactor: number } {
  const total = natural.reduce((sum, weight) => sum + weight, 0);
  let weights = natural;
  if (weighting !== 'natural') {
    const density = densities(uv, natural);
    const meanDensity = natural.reduce((sum, weight, at) => sum + weight * density[at], 0) / total;
    const floor = weighting === 'uniform' ? 0 : meanDensity / (5 * 10 ** -robust) ** 2;
    weights = natural.map((weight, at) => weight && weight / (floor + density[at]));
  }
  const sum = weights.reduce((partial, weight) => partial + weight, 0);
  const variance = weights.reduce(
    (partial, weight, at) => partial + (weight && weight ** 2 / natural[at]),
    0,
  );
  return {
    weights: weights.map((weight) => weight / sum),
    noiseFactor: Math.sqrt(variance * total) / sum,
  };
}
