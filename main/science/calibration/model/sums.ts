// A fit of gains to a model needs only sums of products, however many samples went into them.

import type { Indices } from '../../numerics/indices.ts';
import type { Comparison } from './comparison.ts';

/** 1 for one feed, 2 for a Jones matrix. */
export type MatrixSize = 1 | 2;

/**
 * A cell holds Σ w V M* and Σ w M M*, complex and for each pair of elements, then Σ w |V|² and the
 * number of samples.
 */
export const cellWidth = (size: MatrixSize): number => 4 * size ** 4 + 2;

/** Where the samples of a block go in an array of [slot][interval][cell]. */
export interface Destination {
  sums: Float64Array;
  /** [row]. A negative one is passed over. */
  slots: Int32Array;
  /** [channel] */
  intervals: Indices;
  intervalCount: number;
}

/** @param isReversed [row]: whether to add its conjugate */
export function addParallelHand(
  { data: { data, channelCount, polarizationCount }, model: { data: model }, weights }: Comparison,
  polarization: number,
  { sums, slots, intervals, intervalCount }: Destination,
  isReversed?: Uint8Array,
): void {
  const width = cellWidth(1);
  for (let row = 0; row < slots.length; row++) {
    if (slots[row] < 0) continue;
    const sign = isReversed?.[row] ? -1 : 1;
    const first = slots[row] * intervalCount;
    let at = row * channelCount * polarizationCount + polarization;
    for (let channel = 0; channel < channelCount; channel++, at += polarizationCount) {
      const weight = weights[at];
      if (weight === 0) continue;
      const real = data[2 * at];
      const imaginary = data[2 * at + 1];
      const modelReal = model[2 * at];
      const modelImaginary = model[2 * at + 1];
      const cell = width * (first + intervals[channel]);
      sums[cell] += weight * (real * modelReal + imaginary * modelImaginary);
      sums[cell + 1] += sign * weight * (imaginary * modelReal - real * modelImaginary);
      sums[cell + 2] += weight * (modelReal * modelReal + modelImaginary * modelImaginary);
      sums[cell + 4] += weight * (real * real + imaginary * imaginary);
      sums[cell + 5]++;
    }
  }
}

/** The data's four elements, then the model's. */
const elements = new Float64Array(16);

/**
 * A matrix counts only if all four of its correlations do, with the mean of their variances.
 *
 * @param order the places of xx, xy, yx and yy among the block's polarizations
 */
export function addMatrices(
  { data: { data, channelCount }, model: { data: model }, weights }: Comparison,
  order: Indices,
  { sums, slots, intervals, intervalCount }: Destination,
): void {
  const width = cellWidth(2);
  for (let row = 0; row < slots.length; row++) {
    if (slots[row] < 0) continue;
    for (let channel = 0, at = 4 * row * channelCount; channel < channelCount; channel++, at += 4) {
      const weight =
        4 / (1 / weights[at] + 1 / weights[at + 1] + 1 / weights[at + 2] + 1 / weights[at + 3]);
      if (weight === 0) continue;
      let power = 0;
      for (let part = 0; part < 8; part++) {
        const from = 2 * (at + order[part >> 1]) + (part & 1);
        elements[part] = data[from];
        elements[8 + part] = model[from];
        power += data[from] * data[from];
      }
      let to = width * (slots[row] * intervalCount + intervals[channel]);
      for (let left = 0; left < 16; left += 2) {
        const real = weight * elements[left];
        const imaginary = weight * elements[left + 1];
        for (let right = 8; right < 16; right += 2, to += 2) {
          sums[to] += real * elements[right] + imaginary * elements[right + 1];
          sums[to + 1] += imaginary * elements[right] - real * elements[right + 1];
        }
      }
      sums[to] += weight * power;
      sums[to + 1] += 4;
    }
  }
}
