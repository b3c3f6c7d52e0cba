/**
 * The lower triangle L with L Lᵀ = matrix, or undefined if that is not positive definite.
 *
 * @param matrix [row][column], of which only the lower triangle is read
 */
export function choleskyFactor(matrix: ArrayLike<number>, order: number): Float64Array | undefined {
  const factor = new Float64Array(order * order);
  for (let row = 0; row < order; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * order + column];
      for (let k = 0; k < column; k++) rest -= factor[row * order + k] * factor[column * order + k];
      if (column === row && !(rest > 0 && rest < Infinity)) return undefined;
      factor[row * order + column] =
        column === row ? Math.sqrt(rest) : rest / factor[column * order + column];
    }
  }
  return factor;
}

/** Solves Lᵀ y = values, in place. */
export function solveTransposed(factor: Float64Array, values: Float64Array): void {
  const order = values.length;
  for (let row = order - 1; row >= 0; row--) {
    const solved = (values[row] /= factor[row * order + row]);
    for (let k = 0; k < row; k++) values[k] -= factor[row * order + k] * solved;
  }
}

/** The inverse of a symmetric matrix, or undefined if it is not positive definite. */
export function positiveInverse(
  matrix: ArrayLike<number>,
  order: number,
): Float64Array | undefined {
  const factor = choleskyFactor(matrix, order);
  if (!factor) return undefined;
  const inverse = new Float64Array(order * order);
  for (let unit = 0; unit < order; unit++) {
    const column = inverse.subarray(unit * order, (unit + 1) * order);
    for (let row = unit; row < order; row++) {
      let rest = row === unit ? 1 : 0;
      for (let k = unit; k < row; k++) rest -= factor[row * order + k] * column[k];
      column[row] = rest / factor[row * order + row];
    }
    solveTransposed(factor, column);
  }
  return inverse;
}
