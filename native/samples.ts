import { addon } from './addon.ts';

/** Where the samples lie among the stored bytes. Group `n` starts at `offset + n · stride`. */
export interface Groups {
  offset: number;
  stride: number;
  samplesPerGroup: number;
}

/** A whole number of groups. The stored floats are as wide as those of `data`. */
export interface Samples {
  data: Float32Array | Float64Array;
  flags: Uint8Array;
  sampleCounts: Float32Array;
}

type Kernel = (
  groups: Groups,
  stored: Uint8Array,
  data: Samples['data'],
  flags: Uint8Array,
  counts: Float32Array,
) => void;

type Direction = 'pack' | 'unpack';
type Kernels = Record<`${Direction}Weighted${'Single' | 'Double'}`, Kernel>;

/** Moves samples to or from UVFITS's big-endian triples: the conjugate's two parts, and a weight. */
export function moveWeighted(
  direction: Direction,
  groups: Groups,
  stored: Uint8Array,
  { data, flags, sampleCounts }: Samples,
): void {
  const precision = data instanceof Float32Array ? 'Single' : 'Double';
  (addon() as Kernels)[`${direction}Weighted${precision}`](
    groups,
    stored,
    data,
    flags,
    sampleCounts,
  );
}

/** X[k] = Σ x[n] exp(−2πi nk / N), in place, on interleaved parts. */
export function fourierTransform(values: Float64Array): void {
  (addon() as { fourierTransform: typeof fourierTransform }).fourierTransform(values);
}

/** Even bins of a measure. A `product` is a factor from the row times one from the channel. */
export interface ShadedAxis {
  measure: 'amplitude' | 'phase' | 'real' | 'imaginary' | 'count' | 'product';
  log: boolean;
  low: number;
  high: number;
  binCount: number;
  rowFactors: Float64Array;
  channelFactors: Float64Array;
}

/**
 * Counts the unflagged, finite samples of a block.
 *
 * @param grid [y][x], added to
 * @param extents the least and greatest x, then y, widened to hold every such sample
 */
export function shadeSamples(
  x: ShadedAxis,
  y: ShadedAxis,
  { data, flags, sampleCounts, rowCount }: Samples & { rowCount: number },
  grid: Uint32Array,
  extents: Float64Array,
): void {
  const kernels = addon() as Record<'shadeSingle' | 'shadeDouble', (...given: unknown[]) => void>;
  const axes = [x, y].flatMap((axis) => [axis, axis.rowFactors, axis.channelFactors]);
  const shade = data instanceof Float32Array ? kernels.shadeSingle : kernels.shadeDouble;
  shade(...axes, flags.length / rowCount, data, flags, sampleCounts, grid, extents);
}
