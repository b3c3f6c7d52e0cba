/**
 * Solves A x = b by Gauss–Jordan elimination with partial pivoting. A singular A gives NaN.
 *
 * @param matrix [row][column][real, imaginary]
 * @param right [row][real, imaginary]
 */
export function solveComplex(matrix: Float64Array, right: Float64Array): Float64Array {
  const width = right.length;
  const rows = Array.from({ length: width / 2 }, (_, row) => [
    ...matrix.subarray(row * width, (row + 1) * width),
    ...right.subarray(2 * row, 2 * row + 2),
  ]);
  for (let pivot = 0, at = 0; pivot < rows.length; pivot++, at += 2) {
    const sizes = rows.map((row, place) => (place < pivot ? -1 : Math.hypot(row[at], row[at + 1])));
    const best = Math.max(pivot, sizes.indexOf(Math.max(...sizes)));
    [rows[pivot], rows[best]] = [rows[best], rows[pivot]];
    const [real, imaginary] = rows[pivot].slice(at);
    const unit = times(rows[pivot], real / sizes[best] ** 2, -imaginary / sizes[best] ** 2);
    rows.forEach((row, place) => {
      const share = times(unit, row[at], row[at + 1]);
      rows[place] = place === pivot ? unit : row.map((value, part) => value - share[part]);
    });
  }
  return Float64Array.from(rows.flatMap((row) => row.slice(width)));
}

function times(row: number[], real: number, imaginary: number): number[] {
  return row.map(
    (value, at) => real * value + imaginary * (at % 2 === 0 ? -row[at + 1] : row[at - 1]),
  );
}
