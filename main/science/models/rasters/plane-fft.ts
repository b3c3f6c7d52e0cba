import { fourierTransformRows } from '../../../../native/filtering.ts';

const ROWS_AT_ONCE = 8;

function transpose(from: Float64Array, to: Float64Array, columns: number, rows: number): void {
  for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
    const end = Math.min(first + ROWS_AT_ONCE, rows);
    for (let column = 0; column < columns; column++) {
      for (let row = first; row < end; row++) {
        to[2 * (column * rows + row)] = from[2 * (row * columns + column)];
        to[2 * (column * rows + row) + 1] = from[2 * (row * columns + column) + 1];
      }
    }
  }
}

/** A complex array, [row][column][real, imaginary], with its Fourier transform in place. */
export class PlaneFft {
  readonly values: Float64Array;
  readonly #transposed: Float64Array;
  readonly #columns: number;
  readonly #rows: number;

  constructor(columns: number, rows: number) {
    this.values = new Float64Array(2 * columns * rows);
    this.#transposed = new Float64Array(2 * columns * rows);
    this.#columns = columns;
    this.#rows = rows;
  }

  /** X[k] = Σ x[n] exp(−2πi nk / N) along both axes. */
  transform(): void {
    fourierTransformRows(this.values, this.#columns);
    transpose(this.values, this.#transposed, this.#columns, this.#rows);
    fourierTransformRows(this.#transposed, this.#rows);
    transpose(this.#transposed, this.values, this.#rows, this.#columns);
  }
}
