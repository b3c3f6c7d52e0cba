import { solveTransposed } from './cholesky.ts';

/** Solves L Lᵀ x = values, in place, and gives x. */
export function choleskySolve(factor: Float64Array, values: Float64Array): Float64Array {
  const order = values.length;
  for (let row = 0; row < order; row++) {
    for (let k = 0; k < row; k++) values[row] -= factor[row * order + k] * values[k];
    values[row] /= factor[row * order + row];
  }
  solveTransposed(factor, values);
  return values;
}
