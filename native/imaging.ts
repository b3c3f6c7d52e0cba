import { addon } from './addon.ts';

export const CLASSIC_SHAPES = ['pillbox', 'triangle', 'sinc', 'gaussian', 'gaussian-sinc'] as const;

export interface ClassicKernel {
  shape: (typeof CLASSIC_SHAPES)[number];
  /** Where it is cut off, from 0.5 to 7.5 cells. */
  radius: number;
  /** The steps in a cell at which it is tabulated, or 0 to evaluate it for each sample. */
  oversampling: number;
}

/** Of the exponential of a semicircle along u and v. */
export const KERNEL_WIDTH = 8;

/** The spare entries after the frequencies. */
export const FREQUENCY_PADDING = 8;

export interface GridPlan {
  /** Pixels along a side, and radians a pixel. */
  size: number;
  cell: number;
  /** Of the FFT: a multiple of 64, and no less than the size. */
  length: number;
  /** In place of the exponential of a semicircle along u and v. */
  classic?: ClassicKernel;
  /** The planes under the kernel along w. At 1, w is ignored. */
  wWidth: number;
  wUpsampling: number;
  /** Where the planes lie, in wavelengths. */
  wFirst: number;
  wStep: number;
  planeCount: number;
  /** Half the greatest 1 − n in the field. */
  nShift: number;
}

/** [row][3] in light-seconds; [channel], ascending; [row][channel], with 0 to pass a sample over. */
type Samples = [uvw: Float64Array, frequencies: Float64Array, weights: Float32Array];

/** Runs of channels, as [piece][3], and where those of each tile of the grid start. */
type Index = [starts: Uint32Array, pieces: Uint32Array];

type Plane = [plan: GridPlan, plane: number, ...Samples, ...Index, halfway: Float32Array];

interface Binding {
  /** The tiles, and the length of the `halfway` that each thread needs. */
  gridSizes(plan: GridPlan): [tiles: number, halfway: number];
  /** `starts` comes as zeros, with one more entry than there are tiles. */
  countPieces(...parts: [GridPlan, ...Samples, starts: Uint32Array]): void;
  sortPieces(...parts: [GridPlan, ...Samples, ...Index]): void;
  /** Adds to an image. `values` are [row][channel][real, imaginary], or empty for the beam. */
  gridPlane(
    ...parts: [...Plane, checkpoint: () => void, values: Float32Array, image: Float32Array]
  ): void;
  /** Subtracts a corrected model. Threads share the `locks`, one for each tile. */
  subtractPlane(
    ...parts: [
      ...Plane,
      checkpoint: () => void,
      values: Float32Array,
      model: Float32Array,
      locks: Uint32Array,
    ]
  ): void;
  /** For the sum of all planes, or for a model before it is subtracted. */
  correctGridding(plan: GridPlan, image: Float32Array): void;
}

export const imaging = (): Binding => addon() as Binding;
