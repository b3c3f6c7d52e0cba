import { FREQUENCY_PADDING } from '../../../native/imaging.ts';
import { largeSharedBuffer } from '../../../native/memory.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import { gather, type Indices, range } from '../numerics/indices.ts';
import {
  allocateBlock,
  rowsPerBlock,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import type { Term } from '../visibilities/stokes.ts';
import type { Mix } from './stokes-mix.ts';

/** Some rows of one Stokes parameter, in memory that threads share. */
export interface SampleBatch {
  /** Of the dataset. */
  rows: Indices;
  channelCount: number;
  /** Ascending, and padded. */
  frequencies: Float64Array;
  /** [row][3], in light-seconds. A baseline whose w is negative is reversed. */
  uvw: Float64Array;
  /** [row][channel][real, imaginary] */
  values: Float32Array;
  /** [row][channel]. A sample that is not to be used has 0. */
  weights: Float32Array;
}

/** Room for a batch, which is used again and again. */
export type BatchStore = Pick<SampleBatch, 'uvw' | 'values' | 'weights'>;

export const sharedFloats = (length: number): Float32Array =>
  new Float32Array(largeSharedBuffer(4 * length));

export function batchStore(rowCount: number, channelCount: number): BatchStore {
  return {
    uvw: new Float64Array(new SharedArrayBuffer(24 * rowCount)),
    values: sharedFloats(2 * rowCount * channelCount),
    weights: sharedFloats(rowCount * channelCount),
  };
}

export interface SampleSource {
  dataset: VisibilityDataset;
  /** In the order of their frequencies. */
  channels: Indices;
  mix: Mix;
  /** Whether the counts are inverse variances already, or are to be multiplied by time and band. */
  countsAreWeights: boolean;
}

/** Adds one correlation of a row to its values, and its variance to theirs. */
function addTerm(
  { data, flags, sampleCounts, channelCount, polarizationCount }: VisibilityBlock,
  first: number,
  term: Term,
  sums: Float64Array,
): void {
  const a = term[1];
  const b = term[2];
  const square = a * a + b * b;
  for (let at = 0, from = first; at < 3 * channelCount; at += 3, from += polarizationCount) {
    const real = data[2 * from];
    const imaginary = data[2 * from + 1];
    const count = sampleCounts[from];
    sums[at] += a * real - b * imaginary;
    sums[at + 1] += a * imaginary + b * real;
    if (flags[from] === 0 && count > 0) sums[at + 2] += square / count;
    else sums[at + 2] = Infinity;
  }
}

/** @param sums [channel][real, imaginary, variance] */
function keepRow(
  { values, weights }: SampleBatch,
  first: number,
  sums: Float64Array,
  shares: Float64Array,
  duration: number,
  sign: number,
): void {
  for (let channel = 0, to = first; channel < shares.length; channel++, to++) {
    const real = sums[3 * channel];
    const imaginary = sums[3 * channel + 1];
    const weight = (duration * shares[channel]) / sums[3 * channel + 2];
    const isSound = Math.abs(real) + Math.abs(imaginary) + weight < 1e30;
    values[2 * to] = isSound ? real : 0;
    values[2 * to + 1] = isSound ? sign * imaginary : 0;
    weights[to] = isSound ? weight : 0;
  }
}

/** Reads rows into a store, with natural weights. `progress` is told the rows done. */
export function readBatch(
  { dataset, channels, mix, countsAreWeights }: SampleSource,
  rows: Indices,
  store: BatchStore,
  progress: (rowCount: number) => void,
): SampleBatch {
  const { metadata } = dataset;
  const [channelCount, polarizationCount] = [channels.length, metadata.polarizations.length];
  const batch: SampleBatch = {
    rows,
    channelCount,
    frequencies: new Float64Array(channelCount + FREQUENCY_PADDING),
    uvw: store.uvw.subarray(0, 3 * rows.length),
    values: store.values.subarray(0, 2 * rows.length * channelCount),
    weights: store.weights.subarray(0, rows.length * channelCount),
  };
  batch.frequencies.set(gather(metadata.channels.frequency, channels));
  const shares = gather(metadata.channels.width, channels).map((width) =>
    countsAreWeights ? 1 : width / metadata.channels.width[0] || 1,
  );
  const sums = new Float64Array(3 * channelCount);
  const step = Math.min(rows.length, rowsPerBlock(4 * channelCount * polarizationCount));
  const reused = allocateBlock(
    { rowCount: step, channelCount, polarizationCount },
    dataset.precision,
  );
  const polarizations = range(0, polarizationCount);
  for (let start = 0; start < rows.length; start += step) {
    const some = rows.subarray(start, start + step);
    const into = some.length === step ? reused : undefined;
    const block = dataset.read({ rows: some, channels, polarizations }, { into });
    for (let place = 0; place < some.length; place++) {
      const [row, to] = [some[place], start + place];
      sums.fill(0);
      for (const term of mix(row)) {
        const first = place * channelCount * polarizationCount;
        addTerm(block, first + metadata.polarizations.indexOf(term[0]), term, sums);
      }
      const { uvw, integrationTime } = metadata.rows;
      const sign = uvw[3 * row + 2] < 0 ? -1 : 1;
      for (let axis = 0; axis < 3; axis++)
        batch.uvw[3 * to + axis] = (sign * uvw[3 * row + axis]) / SPEED_OF_LIGHT;
      const duration = countsAreWeights || !(integrationTime[row] > 0) ? 1 : integrationTime[row];
      keepRow(batch, to * channelCount, sums, shares, duration, sign);
    }
    progress(start + some.length);
  }
  return batch;
}

/** What the samples that have any weight come to. Lengths are in wavelengths. */
export interface Census {
  count: number;
  rowWeights: Float64Array;
  channelWeights: Float64Array;
  /** The greatest |u| or |v|. */
  reach: number;
  wRange: [number, number];
}

export function censusOf({ uvw, frequencies, weights, channelCount, rows }: SampleBatch): Census {
  const rowWeights = new Float64Array(rows.length);
  const channelWeights = new Float64Array(channelCount);
  let [count, reach, least, greatest] = [0, 0, Infinity, 0];
  for (let row = 0, at = 0; row < rows.length; row++, at += channelCount) {
    let total = 0;
    for (let channel = 0; channel < channelCount; channel++) {
      const weight = weights[at + channel];
      total += weight;
      channelWeights[channel] += weight;
      count += Number(weight > 0);
    }
    rowWeights[row] = total;
    if (total === 0) continue;
    let [first, last] = [0, channelCount - 1];
    while (weights[at + first] === 0) first++;
    while (weights[at + last] === 0) last--;
    const longer = Math.max(Math.abs(uvw[3 * row]), Math.abs(uvw[3 * row + 1]));
    reach = Math.max(reach, longer * frequencies[last]);
    least = Math.min(least, uvw[3 * row + 2] * frequencies[first]);
    greatest = Math.max(greatest, uvw[3 * row + 2] * frequencies[last]);
  }
  return {
    count,
    rowWeights,
    channelWeights,
    reach,
    wRange: [Math.min(least, greatest), greatest],
  };
}
