import { addon } from './addon.ts';

/** Baselines in redundant groups, each turned to run the same way as its group. */
export interface GroupedBaselines {
  antennaCount: number;
  /** [baseline][2]: the places of its antennas, so that V = g₁ g₂* U. */
  ends: Int32Array;
  /** The first baseline of each group, and then the number of baselines. */
  starts: Int32Array;
}

/** A sample with no weight has a value of zero. */
export interface WeightedSpectra {
  channelCount: number;
  /** [baseline][channel][real, imaginary] */
  values: Float64Array;
  /** [baseline][channel] */
  weights: Float64Array;
}

export interface FitLimits {
  maxIterations: number;
  /** The fractional change in every gain below which a fit ends. */
  tolerance: number;
}

/** How many values of χ² are kept for each channel: at the start, then after each iteration. */
export const HISTORY_LENGTH = 21;

export interface GainFit {
  /**
   * [channel][antenna][3], summed over its baselines: χ², the degrees of freedom that the groups'
   * visibilities leave, and those that the gains would take if none were degenerate.
   */
  shares: Float64Array;
  /** [channel][iterations, the last fractional change, the history of χ²…] */
  progress: Float64Array;
}

type Kernels = Record<'fitRedundantGains' | 'alignRedundant', (...given: unknown[]) => void>;

/**
 * Minimises Σ w |V − g₁ g₂* U|² in each channel.
 *
 * @param gains [channel][antenna][real, imaginary]: where to start, changed in place
 */
export function fitRedundantGains(
  { ends, starts, antennaCount }: GroupedBaselines,
  { values, weights, channelCount }: WeightedSpectra,
  gains: Float64Array,
  { maxIterations, tolerance }: FitLimits,
): GainFit {
  const shares = new Float64Array(3 * channelCount * antennaCount);
  const progress = new Float64Array(channelCount * (2 + HISTORY_LENGTH));
  const arrays = [ends, starts, values, weights, gains, shares, progress];
  (addon() as Kernels).fitRedundantGains({ channelCount, maxIterations, tolerance }, ...arrays);
  return { shares, progress };
}

/**
 * Measures each baseline against its group.
 *
 * @param cells each channel's place on an even grid of frequencies
 * @returns [baseline][phase slope in radians a cell, phase at the middle cell, squared
 *   signal-to-noise ratio]. The last is zero for a baseline that does not correlate with its group.
 */
export function alignRedundant(
  cells: Int32Array,
  starts: Int32Array,
  { values }: WeightedSpectra,
): Float64Array {
  const alignments = new Float64Array(3 * starts[starts.length - 1]);
  (addon() as Kernels).alignRedundant(cells, starts, values, alignments);
  return alignments;
}
