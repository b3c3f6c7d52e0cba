// A channel whose phases are far from firstcal's can settle in a false minimum. Such channels are
// solved again, from phases that come from their own data.

import {
  type FitLimits,
  fitRedundantGains,
  type GainFit,
  type WeightedSpectra,
} from '../../../../native/redundant.ts';
import { type Graph, withoutLoners } from './graph.ts';
import { wrappedPhaseSolver } from './wrapped-phases.ts';

/** Arrays by channel. `gains` is [channel][antenna][real, imaginary]. */
interface ChannelFits extends GainFit {
  gains: Float64Array;
}

/** A fit whose gains would still change by this fraction has found no minimum. */
const UNSETTLED = 1e-3;

/** Nor has one whose amplitudes have run this far apart, as they can on noise. */
const RUNAWAY = 1e6;

/** As many channels as the kernel solves at once. */
const BATCH = 8;

export interface ChannelFit extends ChannelFits {
  /** Infinite where there is no minimum. */
  chiSquared: number;
}

/** Views of one channel's part of each array. */
export function fitOfChannel(
  fits: ChannelFits,
  channel: number,
  channelCount: number,
  { tolerance }: FitLimits,
): ChannelFit {
  const [gains, shares, progress] = [fits.gains, fits.shares, fits.progress].map((all) => {
    const length = all.length / channelCount;
    return all.subarray(channel * length, (channel + 1) * length);
  });
  let sum = 0;
  for (let at = 0; at < shares.length; at += 3) sum += shares[at];
  let [least, greatest] = [Infinity, 0];
  for (let at = 0; at < gains.length; at += 2) {
    least = Math.min(least, gains[at] ** 2 + gains[at + 1] ** 2);
    greatest = Math.max(greatest, gains[at] ** 2 + gains[at + 1] ** 2);
  }
  const isBounded = sum < Infinity && greatest < RUNAWAY ** 2 * least;
  const isSettled = isBounded && progress[1] <= Math.max(UNSETTLED, tolerance);
  return { gains, shares, progress, chiSquared: isSettled ? sum / 2 : Infinity };
}

function refit(
  graph: Graph,
  all: WeightedSpectra,
  channels: number[],
  limits: FitLimits,
): ChannelFit[] {
  const { antennaCount, groupOf } = graph;
  const channelCount = channels.length;
  const weights = new Float64Array(groupOf.length * channelCount);
  const values = new Float64Array(2 * weights.length);
  const gains = new Float64Array(2 * channelCount * antennaCount);
  channels.forEach((channel, place) => {
    const [strengths, angles] = [0, 1].map(() => new Float64Array(groupOf.length));
    for (let baseline = 0; baseline < groupOf.length; baseline++) {
      const from = baseline * all.channelCount + channel;
      const to = baseline * channelCount + place;
      const real = (values[2 * to] = all.values[2 * from]);
      const imaginary = (values[2 * to + 1] = all.values[2 * from + 1]);
      weights[to] = all.weights[from];
      strengths[baseline] = weights[to] * (real * real + imaginary * imaginary);
      angles[baseline] = Math.atan2(imaginary, real);
    }
    wrappedPhaseSolver(
      graph,
      withoutLoners(graph, strengths),
    )(angles).forEach((phase, antenna) =>
      gains.set([Math.cos(phase), Math.sin(phase)], 2 * (place * antennaCount + antenna)),
    );
  });
  const fit = fitRedundantGains(graph, { channelCount, values, weights }, gains, limits);
  return channels.map((_, place) => fitOfChannel({ ...fit, gains }, place, channelCount, limits));
}

/**
 * Replaces fits by better ones. It stops at the first batch that gains nothing, since a bad antenna
 * makes every channel look doubtful.
 *
 * @param doubtful channels, the most doubtful first
 */
export function startAgain(
  graph: Graph,
  spectra: WeightedSpectra,
  { fits, doubtful }: { fits: ChannelFit[]; doubtful: number[] },
  limits: FitLimits,
): void {
  for (let first = 0, hasGained = true; hasGained && first < doubtful.length; first += BATCH) {
    const channels = doubtful.slice(first, first + BATCH);
    hasGained = false;
    for (const [place, fit] of refit(graph, spectra, channels, limits).entries()) {
      if (!(fit.chiSquared < (1 - 1e-6) * fits[channels[place]].chiSquared)) continue;
      fits[channels[place]] = fit;
      hasGained = true;
    }
  }
}
