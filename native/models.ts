import { addon } from './addon.ts';

/** The first pixel's, the step to the next column and the step to the next row. */
export const PHASORS_PER_POINT = 3;

/**
 * @param pixels [row][column]
 * @param phasors [point][PHASORS_PER_POINT][real, imaginary]
 */
type PixelKernel = (
  pixels: Float64Array,
  columns: number,
  phasors: Float64Array,
  re: Float64Array,
  im: Float64Array,
) => void;

interface Binding {
  /** Fills `re` and `im` with Σ pixel · phasor. */
  sumPixels: PixelKernel;
  /** Adds Σ Re((re − i im) · phasor) to each pixel: the transpose of `sumPixels`. */
  addToPixels: PixelKernel;
}

export const pixelKernels = (): Binding => addon() as Binding;
