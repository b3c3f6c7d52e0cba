/** The inverse of a block-diagonal covariance matrix. */
export interface BlockPrecision {
  /** Of the covariance. */
  logDeterminant: number;
  /** Sets `out` to C⁻¹ r, and returns rᵀ C⁻¹ r. */
  apply(residuals: Float64Array, out: Float64Array): number;
}

/** Gauss–Jordan elimination in place. A positive-definite matrix needs no pivoting. */
function invert(matrix: number[][]): { inverse: number[][]; logDeterminant: number } {
  const rows = matrix.map((row) => [...row]);
  let logDeterminant = 0;
  rows.forEach((pivotRow, pivot) => {
    const size = pivotRow[pivot];
    logDeterminant += Math.log(size);
    pivotRow[pivot] = 1;
    pivotRow.forEach((value, column) => (pivotRow[column] = value / size));
    for (const row of rows) {
      const factor = row[pivot];
      if (row === pivotRow || factor === 0) continue;
      row[pivot] = 0;
      pivotRow.forEach((value, column) => (row[column] -= factor * value));
    }
  });
  return { inverse: rows, logDeterminant };
}

export function blockPrecision(covariances: number[][][]): BlockPrecision {
  const inverted = covariances.map(invert);
  const sizes = Int32Array.from(covariances, ({ length }) => length);
  const entries = Float64Array.from(inverted.flatMap(({ inverse }) => inverse.flat()));
  return {
    logDeterminant: inverted.reduce((sum, block) => sum + block.logDeterminant, 0),
    apply(residuals, out) {
      let form = 0;
      for (let block = 0, start = 0, entry = 0; block < sizes.length; start += sizes[block++]) {
        const end = start + sizes[block];
        for (let row = start; row < end; row++) {
          let sum = 0;
          for (let column = start; column < end; column++)
            sum += entries[entry++] * residuals[column];
          out[row] = sum;
          form += sum * residuals[row];
        }
      }
      return form;
    },
  };
}
