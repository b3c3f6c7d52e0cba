import type { VisibilityBlock } from '../visibilities/dataset.ts';

export interface PlaneShape {
  timeCount: number;
  channelCount: number;
}

/** A waterfall, [time][channel]. NaN marks a sample that is not to be used. */
export interface Plane extends PlaneShape {
  values: Float64Array;
  /** Where it is complex, `values` are its real parts. */
  imaginary?: Float64Array;
}

export const QUANTITIES = ['amplitude', 'complex'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** Channels from `first` up to but not including `end`. */
export type ChannelRange = [first: number, end: number];

/** Each spectral window's channels. */
export function windowRanges(windowId: Int32Array): ChannelRange[] {
  const ranges: ChannelRange[] = [];
  windowId.forEach((id, channel) => {
    if (channel === 0 || id !== windowId[channel - 1]) ranges.push([channel, channel]);
    ranges[ranges.length - 1][1]++;
  });
  return ranges;
}

/** Exact zeros are what correlators write where they have nothing. */
export const isMeasured = (power: number): boolean => power > 0 && power < Infinity;

/** One polarization of some rows of a block. Flagged, zero and non-finite samples become NaN. */
export function planeOf(
  block: Pick<VisibilityBlock, 'data' | 'flags' | 'channelCount' | 'polarizationCount'>,
  rows: ArrayLike<number>,
  polarization: number,
  quantity: Quantity = 'amplitude',
  [first, end]: ChannelRange = [0, block.channelCount],
): Plane {
  const { data, flags, polarizationCount } = block;
  const values = new Float64Array(rows.length * (end - first));
  const imaginary = quantity === 'complex' ? new Float64Array(values.length) : undefined;
  for (let time = 0, to = 0; time < rows.length; time++) {
    let from = (rows[time] * block.channelCount + first) * polarizationCount + polarization;
    for (let channel = first; channel < end; channel++, to++, from += polarizationCount) {
      const power = data[2 * from] ** 2 + data[2 * from + 1] ** 2;
      const isUsable = flags[from] === 0 && isMeasured(power);
      if (imaginary) imaginary[to] = isUsable ? data[2 * from + 1] : NaN;
      values[to] = !isUsable ? NaN : imaginary ? data[2 * from] : Math.sqrt(power);
    }
  }
  return { timeCount: rows.length, channelCount: end - first, values, imaginary };
}

/** √(a² + b²) of each pair. */
export function magnitudes(real: Float64Array, imaginary: Float64Array): Float64Array {
  const result = new Float64Array(real.length);
  for (let at = 0; at < real.length; at++)
    result[at] = Math.sqrt(real[at] ** 2 + imaginary[at] ** 2);
  return result;
}

/** A copy in which the flagged samples are NaN. */
export function without(plane: Plane, flags: Uint8Array): Plane {
  const blank = (values: Float64Array): Float64Array => {
    const copy = values.slice();
    for (let at = 0; at < copy.length; at++) if (flags[at]) copy[at] = NaN;
    return copy;
  };
  const { values, imaginary } = plane;
  return { ...plane, values: blank(values), imaginary: imaginary && blank(imaginary) };
}

/** One channel through time. */
export function timeSeries(
  { values, timeCount, channelCount }: Plane,
  channel: number,
): Float64Array {
  const series = new Float64Array(timeCount);
  for (let time = 0; time < timeCount; time++) series[time] = values[time * channelCount + channel];
  return series;
}

export function countFlags(flags: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < flags.length; at++) if (flags[at]) count++;
  return count;
}

/** ORs `others` into `flags`. */
export function addFlags(flags: Uint8Array, others: Uint8Array): void {
  for (let at = 0; at < flags.length; at++) flags[at] |= others[at];
}

/** The stretches of indices that pass a test, each as [first, end). */
export function stretchesWhere(
  length: number,
  passes: (index: number) => boolean,
): [number, number][] {
  const stretches: [number, number][] = [];
  for (let index = 0; index < length; index++) {
    if (!passes(index)) continue;
    const last = stretches.at(-1);
    if (last?.[1] === index) last[1]++;
    else stretches.push([index, index + 1]);
  }
  return stretches;
}
