import { addon } from './addon.ts';

interface Filtering {
  fourierTransformRows(values: Float64Array, length: number, inverse: boolean): void;
}

const filtering = (): Filtering => addon() as Filtering;

/**
 * Transforms rows of any length in place, as NumPy does: forward is Σ x[n] exp(−2πi nk / N), and
 * the inverse has the other sign and divides by N.
 *
 * @param values [row][length][real, imaginary]
 */
export function fourierTransformRows(
  values: Float64Array,
  length: number,
  direction: 'forward' | 'inverse' = 'forward',
): void {
  filtering().fourierTransformRows(values, length, direction === 'inverse');
}
