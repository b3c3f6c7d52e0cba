// Jₚ → Jₚ U, with one unitary U for every antenna, changes nothing where U M Uᴴ = M.

/** What a model leaves free in full Jones matrices. */
export const FREEDOMS = ['phase', 'two phases', 'unitary'] as const;
export type Freedom = (typeof FREEDOMS)[number];

/** Multiplies each matrix, of [row][column][real, imaginary], by U on the right. */
export function timesOnRight(matrices: Float64Array, u: ArrayLike<number>): Float64Array {
  const products = new Float64Array(matrices.length);
  for (let row = 0; row < matrices.length; row += 4) {
    const [a, b, c, d] = [matrices[row], matrices[row + 1], matrices[row + 2], matrices[row + 3]];
    for (let at = 0; at < 4; at += 2) {
      products[row + at] = a * u[at] - b * u[at + 1] + c * u[at + 4] - d * u[at + 5];
      products[row + at + 1] = a * u[at + 1] + b * u[at] + c * u[at + 5] + d * u[at + 4];
    }
  }
  return products;
}

/**
 * The U that gives the reference's xx zero phase; with two phases free, its yy too; and with all of
 * U free, makes it Hermitian and positive, which is the least leakage it can have.
 */
function referencingMatrix(reference: Float64Array, freedom: Freedom): number[] {
  const [a, ai, b, bi, c, ci, d, di] = reference;
  const undo = (real: number, imaginary: number): number[] => {
    const phase = Math.atan2(imaginary, real);
    return [Math.cos(phase), -Math.sin(phase)];
  };
  if (freedom !== 'unitary') {
    return [...undo(a, ai), 0, 0, 0, 0, ...(freedom === 'phase' ? undo(a, ai) : undo(d, di))];
  }
  // The polar decomposition of a 2 × 2 matrix: U ∝ Jᴴ + exp(−i arg det J) adj J.
  const [cos, sin] = undo(a * d - ai * di - b * c + bi * ci, a * di + ai * d - b * ci - bi * c);
  const u = [
    [a, ai, d, di],
    [c, ci, -b, -bi],
    [b, bi, -c, -ci],
    [d, di, a, ai],
  ].flatMap(([x, xi, y, yi]) => [x + cos * y - sin * yi, -xi + cos * yi + sin * y]);
  const size = Math.hypot(...u) * Math.SQRT1_2;
  return u.map((part) => part / size);
}

/** The gains, of one feed or whole matrices, with the freedom used up on one of them. */
export function referredTo(
  reference: Float64Array,
  gains: Float64Array,
  freedom: Freedom,
): Float64Array {
  if (reference.length === 8) return timesOnRight(gains, referencingMatrix(reference, freedom));
  const size = Math.hypot(reference[0], reference[1]);
  const [cos, sin] = [reference[0] / size, reference[1] / size];
  const turned = new Float64Array(gains.length);
  for (let at = 0; at < gains.length; at += 2) {
    turned[at] = gains[at] * cos + gains[at + 1] * sin;
    turned[at + 1] = gains[at + 1] * cos - gains[at] * sin;
  }
  return turned;
}
