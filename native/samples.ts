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
