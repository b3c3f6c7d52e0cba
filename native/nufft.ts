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

interface Binding {
  /** `points` are [point][2] in cells, and `targets` [target][2] in modes. */
  Nufft: new (shape: NufftShape, points: Float64Array, targets: Float64Array) => Nufft;
}

export const nufft = (): Binding => addon() as Binding;
