import { fourierTransform } from '../../../../native/samples.ts';
import { TURN } from '../../constants.ts';
import { extent } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { cellWidth } from '../model/sums.ts';
import type { Lattice } from './lattice.ts';
import { type SlopeFit, SlopeFitter, type Stopping } from './slope.ts';

/** The channels on an even grid, for finding delays. */
export interface Band {
  /** Steps from the centre of the band. */
  offsets: Float64Array;
  /** Hz */
  step: number;
}

/** One integration of one polarization: V = A² exp(i Φ·n) M in each channel. */
export interface AbsoluteSolution {
  /** [channel]: A, or 0 where there is no solution. */
  amplitudes: Float64Array;
  /** [channel][dimension]: Φ */
  slopes: Float64Array;
  /** The change in Φ from one step of the band to the next. */
  delaySlope: Float64Array;
  /** Medians over the solved channels, NaN without any. */
  chiSquared: number;
  snr: number;
  /** The mean share of the redundant groups' power that the model leaves unexplained. */
  misfit: number;
  /** The most that a channel took. */
  iterations: number;
  unconvergedCount: number;
}

const WIDTH = cellWidth(1);
const OVERSAMPLING = 4;

/** Windows far apart are closed up, since the delays are only a start. */
const MOST_STEPS_PER_CHANNEL = 8;

/** A channel leaves the band's smooth slope for a peak whose χ² is lower by this many variances. */
const DECISIVE = 6;

export function bandOf(frequency: Float64Array): Band {
  const gaps = frequency.subarray(1).map((hertz, channel) => Math.abs(hertz - frequency[channel]));
  const step = median(gaps) || 1;
  const [low, high] = extent(frequency);
  const isCompact = high - low <= MOST_STEPS_PER_CHANNEL * step * frequency.length;
  const offsets = frequency.map((hertz, channel) =>
    isCompact ? (hertz - (low + high) / 2) / step : channel - (frequency.length - 1) / 2,
  );
  return { offsets, step };
}

/** [group][channel]: the phase of V/M alone, so that interference counts no more than the rest. */
function unitPhasors(sums: Float64Array): Float64Array {
  const phasors = new Float64Array((2 * sums.length) / WIDTH);
  for (let cell = 0, at = 0; cell < sums.length; cell += WIDTH, at += 2) {
    const size = Math.sqrt(sums[cell] ** 2 + sums[cell + 1] ** 2) || 1;
    phasors[at] = sums[cell] / size;
    phasors[at + 1] = sums[cell + 1] / size;
  }
  return phasors;
}

/** For each group, the power at its peak delay, with the phase by which that delay turns a step. */
function groupDelays(phasors: Float64Array, { offsets }: Band): Float64Array {
  const [low, high] = extent(offsets);
  const length = 2 ** Math.ceil(Math.log2(OVERSAMPLING * (high - low + 1)));
  const spectrum = new Float64Array(2 * length);
  const power = (bin: number): number => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  const peaks = new Float64Array(phasors.length / offsets.length);
  for (let group = 0, at = 0; 2 * group < peaks.length; group++) {
    spectrum.fill(0);
    for (const offset of offsets) {
      spectrum[2 * Math.round(offset - low)] += phasors[at++];
      spectrum[2 * Math.round(offset - low) + 1] += phasors[at++];
    }
    fourierTransform(spectrum);
    let [best, top] = [0, power(0)];
    for (let bin = 1; bin < length; bin++) if (power(bin) > top) top = power((best = bin));
    const [before, after] = [power((best + length - 1) % length), power((best + 1) % length)];
    const turn =
      (TURN * (best + ((after - before) / (2 * (2 * top - before - after)) || 0))) / length;
    peaks.set([top * Math.cos(turn), top * Math.sin(turn)], 2 * group);
  }
  return peaks;
}

/** For each group, the sum over the band once the delay slope is taken out. */
function groupMeans(
  phasors: Float64Array,
  { offsets }: Band,
  steps: Int32Array,
  delaySlope: Float64Array,
): Float64Array {
  const means = new Float64Array(phasors.length / offsets.length);
  for (let group = 0, at = 0; 2 * group < means.length; group++) {
    const first = group * delaySlope.length;
    const turn = delaySlope.reduce((sum, value, axis) => sum + value * steps[first + axis], 0);
    for (let channel = 0; channel < offsets.length; channel++, at += 2) {
      const cos = Math.cos(turn * offsets[channel]);
      const sin = Math.sin(turn * offsets[channel]);
      means[2 * group] += phasors[at] * cos + phasors[at + 1] * sin;
      means[2 * group + 1] += phasors[at + 1] * cos - phasors[at] * sin;
    }
  }
  return means;
}

/** One channel's sums over the groups. */
interface Totals {
  /** Σ w |M|² */
  model: number;
  /** Σ w |V|² */
  data: number;
  /** The part of that which is common to the members of a group. */
  coherent: number;
  samples: number;
  groups: number;
}

/** Copies each group's Σ w V M* into `products`. */
function gatherChannel(sums: Float64Array, channel: number, products: Float64Array): Totals {
  const totals = { model: 0, data: 0, coherent: 0, samples: 0, groups: 0 };
  const stride = (2 * sums.length) / products.length;
  for (let at = 0, cell = WIDTH * channel; at < products.length; at += 2, cell += stride) {
    products[at] = sums[cell];
    products[at + 1] = sums[cell + 1];
    if (!(sums[cell + 2] > 0)) continue;
    totals.model += sums[cell + 2];
    totals.data += sums[cell + 4];
    totals.coherent += (sums[cell] ** 2 + sums[cell + 1] ** 2) / sums[cell + 2];
    totals.samples += sums[cell + 5];
    totals.groups++;
  }
  return totals;
}

/** Σ w |V|² that a fit accounts for. */
const explainedBy = ({ height }: SlopeFit, { model }: Totals): number =>
  Math.max(0, height) ** 2 / model;

/** Noise alone must not move a channel to another peak, which would also bias its amplitude up. */
function preferSmooth(smooth: SlopeFit, found: SlopeFit | undefined, totals: Totals): SlopeFit {
  if (!found) return smooth;
  const [near, far] = [smooth, found].map((fit) => explainedBy(fit, totals));
  const freedom = Math.max(0.5, totals.groups - (smooth.slope.length + 1) / 2);
  const variance = Math.max(1e-12 * totals.coherent, totals.coherent - far) / freedom;
  return far - near > DECISIVE * variance || smooth.height <= 0 ? found : smooth;
}

/**
 * Least squares in three stages, each the start of the next: a delay slope across the array, a mean
 * phase slope, then each channel's phase slope and amplitude. A² = Re Σ w V M* e^(−iΦ·n) / Σ w |M|²
 * is linear in the data, so their noise does not bias it.
 *
 * @returns a function of one integration's sums, as [group][channel][cell]
 */
export function absoluteSolver(
  lattice: Pick<Lattice, 'steps' | 'dimensions'>,
  band: Band,
  stopping: Stopping,
): (sums: Float64Array) => AbsoluteSolution {
  const { steps, dimensions } = lattice;
  const fitter = new SlopeFitter(lattice, stopping);
  const products = new Float64Array((2 * steps.length) / dimensions);
  const slopeOf = (sums: Float64Array): Float64Array =>
    fitter.search(sums)?.slope.map(nearestTurn) ?? new Float64Array(dimensions);
  return (sums) => {
    const phasors = unitPhasors(sums);
    const delaySlope = slopeOf(groupDelays(phasors, band));
    const meanSlope = slopeOf(groupMeans(phasors, band, steps, delaySlope));
    const amplitudes = new Float64Array(band.offsets.length);
    const slopes = new Float64Array(dimensions * amplitudes.length);
    const [chiSquared, snr]: number[][] = [[], []];
    let [misfit, iterations, unconvergedCount] = [0, 0, 0];
    band.offsets.forEach((offset, channel) => {
      const totals = gatherChannel(sums, channel, products);
      const start = meanSlope.map((mean, axis) => mean + delaySlope[axis] * offset);
      const smooth = fitter.refine(products, start);
      if (!smooth) return;
      const fit = preferSmooth(smooth, fitter.search(products), totals);
      iterations = Math.max(iterations, fit.iterations);
      unconvergedCount += Number(!fit.isConverged);
      if (!fit.isConverged || !(fit.height > 0)) return;
      amplitudes[channel] = Math.sqrt(fit.height / totals.model);
      slopes.set(fit.slope, channel * dimensions);
      const explained = explainedBy(fit, totals);
      const freedom = Math.max(0.5, totals.samples - (dimensions + 1) / 2);
      const variance = Math.max(Number.EPSILON * totals.data, totals.data - explained) / freedom;
      chiSquared.push(variance);
      snr.push(Math.sqrt(explained / variance));
      misfit += Math.max(0, 1 - explained / totals.coherent);
    });
    return {
      amplitudes,
      slopes,
      delaySlope,
      chiSquared: median(chiSquared),
      snr: median(snr),
      misfit: misfit / snr.length,
      iterations,
      unconvergedCount,
    };
  };
}
