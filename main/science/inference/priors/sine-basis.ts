/** The eigenvectors of the five-point Laplacian on a grid with zeros beyond its edges. */
export interface SineBasis {
  /** Of −∇², [row mode][column mode]. */
  eigenvalues: Float64Array;
  /** Turns pixels into modes, or modes into pixels, in place: the map is its own inverse. */
  swap(values: Float64Array): void;
}

/** Sₖₙ = √(2 / (N + 1)) sin(π (k + 1)(n + 1) / (N + 1)) */
function sines(length: number): Float64Array {
  const step = Math.PI / (length + 1);
  return Float64Array.from({ length: length * length }, (_, at) => {
    const turns = (Math.floor(at / length) + 1) * ((at % length) + 1);
    return Math.sqrt(2 / (length + 1)) * Math.sin(step * turns);
  });
}

/**
 * Transforms each row of `from` and writes it as a column of `to`. Mode N − 1 − k is mode k with
 * its odd elements negated, so one pass gives both.
 */
function transformRows(
  from: Float64Array,
  to: Float64Array,
  basis: Float64Array,
  length: number,
): void {
  const rows = from.length / length;
  for (let row = 0; row < rows; row++) {
    const start = row * length;
    for (let k = 0; 2 * k < length; k++) {
      const mode = k * length;
      let even = 0;
      let odd = 0;
      let n = 0;
      for (; n + 1 < length; n += 2) {
        even += basis[mode + n] * from[start + n];
        odd += basis[mode + n + 1] * from[start + n + 1];
      }
      if (n < length) even += basis[mode + n] * from[start + n];
      to[(length - 1 - k) * rows + row] = even - odd;
      to[k * rows + row] = even + odd;
    }
  }
}

export function sineBasis(width: number, height: number): SineBasis {
  const [across, down] = [sines(width), sines(height)];
  const half = new Float64Array(width * height);
  const along = (k: number, length: number): number =>
    4 * Math.sin((Math.PI * (k + 1)) / (2 * (length + 1))) ** 2;
  return {
    eigenvalues: half.map(
      (_, at) => along(at % width, width) + along(Math.floor(at / width), height),
    ),
    swap(values) {
      transformRows(values, half, across, width);
      transformRows(half, values, down, height);
    },
  };
}
