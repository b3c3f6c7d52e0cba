/** Of three-vectors. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The sum of each vector times its weight. */
export function combine(vectors: number[][], weights: number[]): number[] {
  return [0, 1, 2].map((axis) =>
    vectors.reduce((sum, vector, index) => sum + weights[index] * vector[axis], 0),
  );
}
