import type { Polarization } from '../../visibilities/polarization.ts';
import type { Plane } from '../plane.ts';
import { type DifferenceTile, forEachDifference } from './differences.ts';

export const CORRELATIONS = ['cross', 'auto'] as const;
export type Correlations = (typeof CORRELATIONS)[number];

/**
 * The sky-subtracted incoherent noise spectrum (Wilensky et al. 2019, PASP 131, 114507): the mean
 * over baselines of |V(t + 1) − V(t)|. Arrays are [time][channel][polarization].
 */
export interface NoiseSpectrum {
  /** Midway between the integrations. */
  timeJd: Float64Array;
  frequency: Float64Array;
  polarizations: Polarization[];
  correlations: Correlations;
  /** NaN where there is no difference. */
  amplitudes: Float32Array | Float64Array;
  /** How many baselines are in each mean: (Σw)² / Σw² if they were weighted. */
  counts: Float32Array | Float64Array;
}

/** One polarization of any array that has the spectrum's channels and polarizations. */
export function polarizationPlane(
  values: ArrayLike<number>,
  spectrum: NoiseSpectrum,
  polarization: number,
): Plane {
  const [channelCount, depth] = [spectrum.frequency.length, spectrum.polarizations.length];
  const plane = new Float64Array(values.length / depth);
  for (let at = 0; at < plane.length; at++) plane[at] = values[at * depth + polarization];
  return { timeCount: plane.length / channelCount, channelCount, values: plane };
}

/** Sums over baselines, each [time][channel][polarization]. */
export interface BaselineSums {
  sums: Float64Array;
  counts: Float32Array;
}

export function allocateSums({ samples, tile }: DifferenceTile): BaselineSums {
  const size = tile.timeCount * samples.channelCount * samples.polarizationCount;
  return { sums: new Float64Array(size), counts: new Float32Array(size) };
}

export function sumDifferences(part: DifferenceTile): BaselineSums {
  const { sums, counts } = allocateSums(part);
  forEachDifference(part, (amplitudes, time) => {
    for (let at = 0, to = time * amplitudes.length; at < amplitudes.length; at++, to++) {
      if (Number.isNaN(amplitudes[at])) continue;
      sums[to] += amplitudes[at];
      counts[to]++;
    }
  });
  return { sums, counts };
}

/** Variance over squared mean: Rayleigh's, or a folded normal's for a real autocorrelation. */
export function relativeVariance(correlations: Correlations, polarization: Polarization): number {
  const isReal =
    correlations === 'auto' && (polarization[0] === polarization[1] || polarization[0] === 'p');
  return isReal ? Math.PI / 2 - 1 : 4 / Math.PI - 1;
}

/** Times from `first` up to but not including `end`. */
export type TimeRange = [first: number, end: number];

/** Nearly equal stretches of at most `longest` differences, each with a mean level of its own. */
export function segmentsOf({ timeJd }: NoiseSpectrum, longest: number): TimeRange[] {
  const count = Math.ceil(timeJd.length / longest);
  const edge = (segment: number): number => Math.round((segment * timeJd.length) / count);
  return Array.from({ length: count }, (_, segment) => [edge(segment), edge(segment + 1)]);
}

/**
 * z = (A / Ā − 1) √(N / C) for one channel and polarization, where Ā is the mean over the unmasked
 * times. Masked samples are scored too; those without data are NaN.
 *
 * @param column channel × polarizations + polarization
 * @param zScores [time][channel][polarization], from the first of the times
 */
export function scoreColumn(
  spectrum: NoiseSpectrum,
  mask: Uint8Array,
  column: number,
  [first, end]: TimeRange,
  zScores: Float32Array,
): void {
  const { amplitudes, counts, polarizations, correlations } = spectrum;
  const width = spectrum.frequency.length * polarizations.length;
  let [sum, weight] = [0, 0];
  for (let at = first * width + column; at < end * width; at += width) {
    if (mask[at] || !(counts[at] > 0)) continue;
    sum += counts[at] * amplitudes[at];
    weight += counts[at];
  }
  const variance = relativeVariance(correlations, polarizations[column % polarizations.length]);
  for (let at = first * width + column; at < end * width; at += width) {
    zScores[at - first * width] =
      ((amplitudes[at] * weight) / sum - 1) * Math.sqrt(counts[at] / variance);
  }
}

export function spectrumZScores(
  spectrum: NoiseSpectrum,
  segmentTimes = spectrum.timeJd.length,
  mask: Uint8Array = new Uint8Array(spectrum.amplitudes.length),
): Float32Array {
  const width = spectrum.frequency.length * spectrum.polarizations.length;
  const zScores = new Float32Array(mask.length);
  for (const times of segmentsOf(spectrum, segmentTimes)) {
    const part = zScores.subarray(times[0] * width);
    for (let column = 0; column < width; column++) scoreColumn(spectrum, mask, column, times, part);
  }
  return zScores;
}
