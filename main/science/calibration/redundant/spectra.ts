import type { WeightedSpectra } from '../../../../native/redundant.ts';
import type { VisibilityBlock } from '../../visibilities/dataset.ts';
import { radiometerVariance } from '../noise.ts';
import type { Graph } from './graph.ts';

/** One time and polarization within a block of samples. */
export interface Integration {
  block: VisibilityBlock;
  polarization: number;
  /** The dataset's channel at which the block starts. */
  firstChannel: number;
  /** [baseline] and [antenna]: its row in the block, or −1. */
  rowOfBaseline: Int32Array;
  rowOfAuto: Int32Array;
  /** [baseline]: whether that row runs against the group, and its integration time. */
  isReversed: Uint8Array;
  seconds: Float64Array;
}

/** From the first up to, but not including, the second. */
export type Stretch = [start: number, end: number];

/** Where a row's spectrum starts. Its channels are `polarizationCount` apart. */
function firstSample(
  { block, polarization, firstChannel }: Integration,
  row: number,
  channel: number,
): number {
  const { channelCount, polarizationCount } = block;
  return (row * channelCount + channel - firstChannel) * polarizationCount + polarization;
}

function copySpectrum(
  { data, flags, sampleCounts, polarizationCount }: VisibilityBlock,
  first: number,
  sign: number,
  { values, weights, channelCount }: WeightedSpectra,
  start: number,
): void {
  for (let from = first, to = start; to < start + channelCount; to++, from += polarizationCount) {
    const real = data[2 * from];
    const imaginary = data[2 * from + 1];
    const power = real * real + imaginary * imaginary;
    if (flags[from] !== 0 || !(power > 0 && power < Infinity)) continue;
    values[2 * to] = real;
    values[2 * to + 1] = sign * imaginary;
    weights[to] = sampleCounts[from] > 0 ? sampleCounts[from] : 1;
  }
}

let scratch = new Float64Array(0);

/**
 * The usable samples of the chosen antennas, turned to run with their groups and weighted by their
 * counts. Flagged, non-finite and exactly zero samples get no weight. The arrays last until the
 * next call.
 */
export function gatherSpectra(
  { ends }: Graph,
  integration: Integration,
  isChosen: Uint8Array,
  baselines: Stretch,
  channels: Stretch,
): WeightedSpectra {
  const channelCount = channels[1] - channels[0];
  const count = (baselines[1] - baselines[0]) * channelCount;
  if (scratch.length < 3 * count) scratch = new Float64Array(3 * count);
  else scratch.fill(0, 0, 3 * count);
  const spectra = {
    channelCount,
    weights: scratch.subarray(0, count),
    values: scratch.subarray(count, 3 * count),
  };
  for (let baseline = baselines[0]; baseline < baselines[1]; baseline++) {
    const row = integration.rowOfBaseline[baseline];
    if (row < 0 || !isChosen[ends[2 * baseline]] || !isChosen[ends[2 * baseline + 1]]) continue;
    const sign = integration.isReversed[baseline] ? -1 : 1;
    const from = firstSample(integration, row, channels[0]);
    copySpectrum(integration.block, from, sign, spectra, (baseline - baselines[0]) * channelCount);
  }
  return spectra;
}

/**
 * Each antenna's power in a channel. One with no usable autocorrelation gets the mean of the
 * others. Where all are flagged their values still serve, since a flag there often only keeps them
 * out of images.
 */
function powersAt(
  integration: Integration,
  isChosen: Uint8Array,
  channel: number,
): Float64Array | undefined {
  const { block, rowOfAuto } = integration;
  for (const heedsFlags of [true, false]) {
    const powers = new Float64Array(rowOfAuto.length);
    let [sum, count] = [0, 0];
    for (let antenna = 0; antenna < powers.length; antenna++) {
      if (rowOfAuto[antenna] < 0 || !isChosen[antenna]) continue;
      const at = firstSample(integration, rowOfAuto[antenna], channel);
      const power = block.data[2 * at];
      if (!(power > 0 && power < Infinity) || (heedsFlags && block.flags[at] !== 0)) continue;
      powers[antenna] = power;
      sum += power;
      count++;
    }
    if (count > 0) return powers.map((power) => power || sum / count);
  }
  return undefined;
}

/**
 * Turns weights from counts into inverse noise variances, in each channel that has
 * autocorrelations.
 *
 * @param widths [channel] of the spectra
 * @returns [channel], 1 where that was done
 */
export function weighByNoise(
  { ends, antennaCount }: Graph,
  integration: Integration,
  isChosen: Uint8Array,
  { weights, channelCount }: WeightedSpectra,
  { firstChannel, widths }: { firstChannel: number; widths: Float64Array },
): Uint8Array {
  const hasNoise = new Uint8Array(channelCount);
  const powers = new Float64Array(antennaCount * channelCount);
  for (let channel = 0; channel < channelCount; channel++) {
    const found = powersAt(integration, isChosen, firstChannel + channel);
    hasNoise[channel] = Number(found !== undefined);
    found?.forEach((power, antenna) => (powers[antenna * channelCount + channel] = power));
  }
  for (let baseline = 0, at = 0; baseline < ends.length / 2; baseline++) {
    const first = ends[2 * baseline] * channelCount;
    const second = ends[2 * baseline + 1] * channelCount;
    const seconds = integration.seconds[baseline] || 1;
    for (let channel = 0; channel < channelCount; channel++, at++) {
      if (weights[at] === 0 || !hasNoise[channel]) continue;
      const product = powers[first + channel] * powers[second + channel];
      weights[at] = 1 / radiometerVariance(product, widths[channel] * seconds, weights[at]);
    }
  }
  return hasNoise;
}
