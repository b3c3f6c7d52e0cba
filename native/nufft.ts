import { addon } from './addon.ts';

export interface NufftAxis {
  /** The cells on either side of the middle one, to which points are spread. */
  cellReach: number;
  /** Of the FFT. */
  length: number;
  /** The modes on either side of zero that are kept from the FFT. */
  modeReach: number;
}

export interface NufftShape {
  /** Of the kernel, in cells. */
  width: number;
  upsampling: number;
  isDouble: boolean;
  /** Whether the targets are whole modes (type 1), rather than between them (type 3). */
  isPeriodic: boolean;
  /** Along a row, then along a column. */
  axes: NufftAxis[];
}

/** Σ w exp(2πi (k₁g₁ / n₁ + k₂g₂ / n₂)) over points g, for targets k, with n the FFT's lengths. */
export interface Nufft {
  /** Every row of cells must be cleared before spreading. */
  clearRows(start: number, end: number): void;
  /** @param weights [point][real, imaginary] */
  spread(weights: Float64Array): void;
  /** Every row of cells must be transformed, and then every column of modes. */
  transformRows(start: number, end: number): void;
  transformColumns(start: number, end: number): void;
  /** @param values [target][real, imaginary] */
  read(values: Float64Array): void;
  /** Frees the grid, which the garbage collector cannot see. */
  release(): void;
}

/** The real weights that a {@link NufftBatch} takes at once. */
export const BATCH_LANES = 8;

/** A type 3 {@link Nufft} of real weights, each times a Chebyshev polynomial of a point's depth. */
export interface NufftBatch {
  /** Of the bands of rows, and of the strips of columns. */
  counts(): [number, number];
  /** @param lanes [lane][the polynomial's order, the weight, a second order, its share] */
  choose(lanes: Float64Array): void;
  /** Every band must be spread, in order, and then every strip read. */
  spread(start: number, end: number): void;
  /** @param values [target][lane][real, imaginary] */
  read(start: number, end: number, values: Float64Array): void;
  /** Frees the grid, which the garbage collector cannot see. */
  release(): void;
}

interface Binding {
  /** `points` are [point][2] in cells, and `targets` [target][2] in modes. */
  Nufft: new (shape: NufftShape, points: Float64Array, targets: Float64Array) => Nufft;
  /** `weights` are [point][weight]. `depths` may be empty if every order is to be 0. */
  NufftBatch: new (
    shape: NufftShape,
    points: Float64Array,
    targets: Float64Array,
    weights: Float64Array,
    depths: Float64Array,
  ) => NufftBatch;
}

export const nufft = (): Binding => addon() as Binding;
