import { firstPassing } from '../../numerics/bisection.ts';
import { extent } from '../../numerics/indices.ts';
import { type DifferenceTile, forEachDifference } from './differences.ts';
import type { NoiseSpectrum } from './spectrum.ts';

// The amplitude of a noise difference follows a Rayleigh distribution, with a scale for each channel.

export interface AmplitudeQuery {
  /** Ascending edges of the histogram's bins. The last bin includes its upper edge. */
  edges: Float64Array;
  /** The amplitudes to trace back to their times and channels, ends excluded. */
  band?: [number, number];
}

export interface AmplitudeStatistics {
  /** For each channel: Σ|ΔV|², and the number of differences. */
  squares: Float64Array;
  counts: Float64Array;
  histogram: Float64Array;
  /** [time][channel][polarization]: how many baselines lie in the band. */
  inBand?: Float32Array;
}

const binOf = (edges: Float64Array, amplitude: number): number =>
  firstPassing(edges.length - 2, (bin) => amplitude < edges[bin + 1]);

export function amplitudeStatistics(part: DifferenceTile & AmplitudeQuery): AmplitudeStatistics {
  const { edges, band, samples, tile } = part;
  const { channelCount, polarizationCount } = samples;
  const [squares, counts] = [new Float64Array(channelCount), new Float64Array(channelCount)];
  const histogram = new Float64Array(edges.length - 1);
  const inBand = band && new Float32Array(tile.timeCount * channelCount * polarizationCount);
  forEachDifference(part, (amplitudes, time) => {
    for (let at = 0; at < amplitudes.length; at++) {
      const amplitude = amplitudes[at];
      if (Number.isNaN(amplitude)) continue;
      const channel = Math.floor(at / polarizationCount);
      squares[channel] += amplitude * amplitude;
      counts[channel]++;
      if (amplitude >= edges[0] && amplitude <= edges[histogram.length])
        histogram[binOf(edges, amplitude)]++;
      if (band && inBand && amplitude > band[0] && amplitude < band[1])
        inBand[time * amplitudes.length + at]++;
    }
  });
  return { squares, counts, histogram, inBand };
}

/** The maximum-likelihood scale of each channel, σ = √(⟨|ΔV|²⟩ / 2). */
export function rayleighScales({ squares, counts }: AmplitudeStatistics): Float64Array {
  return squares.map((sum, channel) => Math.sqrt(sum / counts[channel] / 2));
}

/** The chance of each bin, if every channel is Rayleigh and counts as often as it has data. */
export function mixtureProbabilities(
  statistics: AmplitudeStatistics,
  edges: Float64Array,
): Float64Array {
  const total = statistics.counts.reduce((sum, count) => sum + count, 0);
  const probabilities = new Float64Array(edges.length - 1);
  rayleighScales(statistics).forEach((scale, channel) => {
    if (!(scale > 0)) return;
    const above = edges.map((edge) => Math.exp(-((edge / scale) ** 2) / 2));
    for (let bin = 0; bin < probabilities.length; bin++) {
      probabilities[bin] += ((above[bin] - above[bin + 1]) * statistics.counts[channel]) / total;
    }
  });
  return probabilities;
}

/** Logarithmic bins from well below the faintest mean amplitude to well above the brightest. */
export function histogramEdges({ amplitudes }: NoiseSpectrum, binCount: number): Float64Array {
  const [least, most] = extent(amplitudes.filter((amplitude) => amplitude > 0));
  const [low, high] = least <= most ? [least / 100, most * 100] : [0.01, 100];
  return Float64Array.from(
    { length: binCount + 1 },
    (_, edge) => low * (high / low) ** (edge / binCount),
  );
}
