import { TURN } from '../constants.ts';
import { extent } from '../numerics/indices.ts';
import type { ComplexArray } from '../visibilities/dataset.ts';

/** Complex spectra, or time series, of one length. */
export interface Series {
  /** [series][sample][real, imaginary] */
  values: Float64Array;
  /** [series][sample], each 0 or 1. */
  flags: Uint8Array;
  length: number;
}

/** Where series lie in a larger array: sample `n` of each is at `start + n · stride`. */
export interface Strided {
  starts: ArrayLike<number>;
  stride: number;
  length: number;
}

/** Copies series out. NaN and infinity become flagged zeros. */
export function gatherSeries(data: ComplexArray, given: Uint8Array, layout: Strided): Series {
  const { starts, stride, length } = layout;
  const flags = new Uint8Array(starts.length * length);
  const values = new Float64Array(2 * flags.length);
  for (let series = 0, to = 0; series < starts.length; series++) {
    for (let n = 0, from = starts[series]; n < length; n++, to++, from += stride) {
      const real = data[2 * from];
      const imaginary = data[2 * from + 1];
      const isFinite = Number.isFinite(real * real + imaginary * imaginary);
      flags[to] = given[from] || !isFinite ? 1 : 0;
      values[2 * to] = isFinite ? real : 0;
      values[2 * to + 1] = isFinite ? imaginary : 0;
    }
  }
  return { values, flags, length };
}

export function scatterSeries(
  { values, flags }: Series,
  data: ComplexArray,
  toFlags: Uint8Array,
  { starts, stride, length }: Strided,
): void {
  for (let series = 0, from = 0; series < starts.length; series++) {
    for (let n = 0, to = starts[series]; n < length; n++, from++, to += stride) {
      data[2 * to] = values[2 * from];
      data[2 * to + 1] = values[2 * from + 1];
      toFlags[to] = flags[from];
    }
  }
}

export const seriesCount = ({ flags, length }: Series): number => flags.length / length;

/** Some of the series, sharing their memory. */
export function someSeries(
  { values, flags, length }: Series,
  first: number,
  end = first + 1,
): Series {
  return {
    values: values.subarray(2 * first * length, 2 * end * length),
    flags: flags.subarray(first * length, end * length),
    length,
  };
}

export function unflaggedCount(flags: Uint8Array): number {
  let count = flags.length;
  for (let at = 0; at < flags.length; at++) count -= flags[at];
  return count;
}

/** Leaves the data less the model, and zero where they are flagged. */
export function subtractModel({ values, flags }: Series, model: Float64Array): void {
  for (let at = 0; at < values.length; at++)
    values[at] = flags[at >> 1] ? 0 : values[at] - model[at];
}

/** exp(2πi f x) at each position x. */
export function tone(positions: Float64Array, frequency: number): Float64Array {
  const values = new Float64Array(2 * positions.length);
  for (let at = 0; at < positions.length; at++) {
    values[2 * at] = Math.cos(TURN * frequency * positions[at]);
    values[2 * at + 1] = Math.sin(TURN * frequency * positions[at]);
  }
  return values;
}

/** Multiplies each of the series in `values` by one series, in place. */
export function multiplyBy(values: Float64Array, factors: Float64Array): Float64Array {
  for (let first = 0; first < values.length; first += factors.length) {
    for (let at = 0; at < factors.length; at += 2) {
      const real = values[first + at];
      const imaginary = values[first + at + 1];
      values[first + at] = real * factors[at] - imaginary * factors[at + 1];
      values[first + at + 1] = real * factors[at + 1] + imaginary * factors[at];
    }
  }
  return values;
}

export function reciprocals(values: Float64Array): Float64Array {
  return values.map(
    (part, at) => (at % 2 === 0 ? part : -part) / (part ** 2 + values[at ^ 1] ** 2),
  );
}

/** Σ a* b, as its real and imaginary parts. */
export function innerProduct(a: Float64Array, b: Float64Array): [number, number] {
  let [real, imaginary] = [0, 0];
  for (let at = 0; at < a.length; at += 2) {
    real += a[at] * b[at] + a[at + 1] * b[at + 1];
    imaginary += a[at] * b[at + 1] - a[at + 1] * b[at];
  }
  return [real, imaginary];
}

export const powerOf = (values: Float64Array): number => innerProduct(values, values)[0];

/** Positions measured from the middle of their span. */
export function centred(positions: Float64Array): Float64Array {
  const [first, last] = extent(positions);
  return positions.map((position) => position - (first + last) / 2);
}
