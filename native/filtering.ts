import { addon } from './addon.ts';

interface CleanSettings {
  /** Components lie within this many bins of zero. */
  halfBins: number;
  loopGain: number;
  tolerance: number;
  maxIterations: number;
}

/** `values` are complex, interleaved and changed in place. A basis is [term][sample]. */
interface Filtering {
  cleanSeries(
    values: Float64Array,
    flags: Uint8Array,
    taper: Float64Array,
    settings: CleanSettings,
    unconverged: Uint8Array,
  ): void;
  fitSeries(values: Float64Array, flags: Uint8Array, basis: Float64Array, length: number): void;
  /** Fits products of two bases to a [row][column] plane, and says whether that converged. */
  fitPlane(
    values: Float64Array,
    flags: Uint8Array,
    down: Float64Array,
    across: Float64Array,
    width: number,
  ): boolean;
  /** @param links [link][row of `sums`, row of `source`, factor] */
  addRows(sums: Float64Array, source: Float64Array, width: number, links: Float64Array): void;
  /** @param halfWidth in cycles a sample */
  slepianSequences(sequences: Float64Array, length: number, halfWidth: number): void;
  fourierTransformRows(values: Float64Array, length: number, inverse: boolean): void;
}

export const filtering = (): Filtering => addon() as Filtering;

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
