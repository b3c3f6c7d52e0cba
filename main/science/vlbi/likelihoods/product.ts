import type { Measurement, VlbiObservation } from '../observation.ts';

export const PRODUCT_KINDS = [
  'visibilities',
  'amplitudes',
  'coherencies',
  'closurePhases',
  'logClosureAmplitudes',
] as const;

export type ProductKind = (typeof PRODUCT_KINDS)[number];

/** One real number of the data. Phases are in radians. */
export interface Datum {
  timeJd: number;
  frequency: number;
  stations: string[];
  /** Of a complex datum: `real`, `imaginary`, or such as `rl real`. */
  part?: string;
  /** Of its longest baseline, in wavelengths. */
  uvDistance: number;
  value: number;
  sigma: number;
}

/**
 * One kind of data, with its likelihood: ln L = logNormalisation − χ²/2. Model visibilities are
 * interleaved complex numbers: one for each measurement, or four for coherencies.
 */
export interface DataProduct {
  kind: ProductKind;
  data: Datum[];
  logNormalisation: number;
  /** Also adds ∂ ln L / ∂(each real and imaginary part) to `gradient`. Allocates nothing. */
  chiSquared(visibilities: Float64Array, gradient: Float64Array): number;
  /** The model's value of each datum. */
  predict(visibilities: Float64Array): Float64Array;
}

export function datumOf(
  { stations }: VlbiObservation,
  legs: Measurement[],
  indices: number[],
  { value, sigma }: { value: number; sigma: number },
): Datum {
  return {
    timeJd: legs[0].timeJd,
    frequency: legs[0].frequency,
    stations: indices.map((index) => stations[index].name),
    uvDistance: Math.max(...legs.map(({ u, v }) => Math.hypot(u, v))),
    value,
    sigma,
  };
}

/** Added to |V|², so that a model with no flux on a baseline has a finite likelihood. */
export const LEAST_POWER = 1e-280;
export const LOG_ROOT_TURN = Math.log(2 * Math.PI) / 2;
