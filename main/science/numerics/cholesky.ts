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
