import { fourierTransform } from '../../../../native/samples.ts';

/** The least length from `wanted` whose only factors are 2 and 3. */
export function fftLength(wanted: number): number {
  let best = Infinity;
  for (let threes = 1; threes < 3 * wanted; threes *= 3) {
    best = Math.min(best, threes * 2 ** Math.max(0, Math.ceil(Math.log2(wanted / threes))));
  }
  return best;
}

/** A complex array, [row][column][real, imaginary], with its Fourier transform in place. */
export class PlaneFft {
  readonly values: Float64Array;
  readonly #rows: Float64Array[];
  readonly #column: Float64Array;

  constructor(columns: number, rows: number) {
    this.values = new Float64Array(2 * columns * rows);
    this.#rows = Array.from({ length: rows }, (_, row) =>
      this.values.subarray(2 * columns * row, 2 * columns * (row + 1)),
    );
    this.#column = new Float64Array(2 * rows);
  }

  /** X[k] = Σ x[n] exp(−2πi nk / N) along both axes. */
  transform(): void {
    const values = this.values;
    const column = this.#column;
    const stride = this.#rows[0].length;
    for (let row = 0; row < this.#rows.length; row++) fourierTransform(this.#rows[row]);
    for (let first = 0; first < stride; first += 2) {
      for (let at = 0, place = first; at < column.length; at += 2, place += stride) {
        column[at] = values[place];
        column[at + 1] = values[place + 1];
      }
      fourierTransform(column);
      for (let at = 0, place = first; at < column.length; at += 2, place += stride) {
        values[place] = column[at];
        values[place + 1] = column[at + 1];
      }
    }
  }
}
