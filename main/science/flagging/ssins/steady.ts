import { median } from '../../numerics/medians.ts';
import { addFlags, isMeasured, type Plane, timeSeries } from '../plane.ts';
import { findSustained, type SustainedSettings } from '../sustained.ts';
import { medianZScores, neighbourMedians } from '../z-scores.ts';
import type { DifferenceTile } from './differences.ts';
import {
  allocateSums,
  type BaselineSums,
  type NoiseSpectrum,
  polarizationPlane,
} from './spectrum.ts';

// Interference that differencing in time, or subtracting each channel's mean, would hide.

/** Means over baselines of undifferenced data, [time][channel][polarization]. */
export interface SteadyMeans {
  /** |V| */
  amplitudes: Float32Array;
  /** The distance from V to the nearer of its neighbours in frequency. */
  roughness: Float32Array;
}

/** The sums for `amplitudes`, then for `roughness`. */
export function sumSteady(part: DifferenceTile): BaselineSums[] {
  const { sums, counts } = allocateSums(part);
  const roughness = new Float64Array(sums.length);
  const { data, flags, channelCount, polarizationCount: depth } = part.samples;
  const width = channelCount * depth;
  const gap = (at: number, other: number): number =>
    (data[2 * at] - data[2 * other]) ** 2 + (data[2 * at + 1] - data[2 * other + 1]) ** 2;
  part.tile.times.forEach((time, row) => {
    if (time >= part.tile.timeCount) return;
    const [first, end] = [row * width, (row + 1) * width];
    for (let from = first, to = time * width; from < end; from++, to++) {
      const power = data[2 * from] ** 2 + data[2 * from + 1] ** 2;
      if (flags[from] || !isMeasured(power)) continue;
      sums[to] += Math.sqrt(power);
      counts[to]++;
      if (from - depth < first || from + depth >= end) continue;
      roughness[to] += Math.sqrt(Math.min(gap(from, from - depth), gap(from, from + depth)));
    }
  });
  return [
    { sums, counts },
    { sums: roughness, counts },
  ];
}

const ACROSS_CHANNELS = { halfTimes: 0, halfChannels: 8 };

function medianSpectrum(plane: Plane): Plane {
  const { channelCount } = plane;
  const values = Float64Array.from({ length: channelCount }, (_, channel) =>
    median(timeSeries(plane, channel)),
  );
  return { timeCount: 1, channelCount, values };
}

/** Channels that stand out from their neighbours all night, by more than `noise`. */
function flagStandingChannels(
  plane: Plane,
  noise: Float64Array,
  sigma: number,
  flags: Uint8Array,
): void {
  const spectrum = medianSpectrum(plane);
  const levels = neighbourMedians(spectrum.values, spectrum, ACROSS_CHANNELS);
  medianZScores(spectrum, ACROSS_CHANNELS).values.forEach((z, channel) => {
    if (!(z > sigma && spectrum.values[channel] - levels[channel] > noise[channel])) return;
    for (let at = channel; at < flags.length; at += plane.channelCount) flags[at] = 1;
  });
}

/** Sizes within this factor of each other are alike. */
const ALIKE = 1.5;

/** A transmitter that comes on and goes off leaves two lone, like differences, and none between. */
function flagBetweenSteps(
  differences: Plane,
  amplitudes: Plane,
  noise: Float64Array,
  longest: number,
  flags: Uint8Array,
): void {
  noise.forEach((level, channel) => {
    const [sizes, means] = [timeSeries(differences, channel), timeSeries(amplitudes, channel)];
    let opened: number | undefined;
    sizes.forEach((size, time) => {
      if (!(size > 3 * level) || sizes[time - 1] > size / 2 || sizes[time + 1] > size / 2) return;
      if (
        opened !== undefined &&
        time - opened <= longest &&
        Math.max(size / sizes[opened], sizes[opened] / size) < ALIKE
      ) {
        for (let inside = opened + 1; inside <= time; inside++)
          flags[inside * noise.length + channel] = 1;
        opened = undefined;
      } else opened = ALIKE * means[time + 1] > means[time] ? time : undefined;
    });
  });
}

/** [time][channel], over the integrations. */
export function findSteady(
  spectrum: NoiseSpectrum,
  means: SteadyMeans,
  settings: SustainedSettings,
): Uint8Array {
  const flags = new Uint8Array(means.amplitudes.length / spectrum.polarizations.length);
  if (settings.sustainedTimes === 0) return flags;
  for (const polarization of spectrum.polarizations.keys()) {
    const planes = [spectrum.amplitudes, means.amplitudes, means.roughness].map((values) =>
      polarizationPlane(values, spectrum, polarization),
    );
    const [differences, amplitudes] = planes;
    const typical = medianSpectrum(differences);
    const noise = neighbourMedians(typical.values, typical, ACROSS_CHANNELS);
    addFlags(flags, findSustained(amplitudes, settings));
    flagBetweenSteps(differences, amplitudes, noise, settings.sustainedTimes, flags);
    for (const plane of planes) flagStandingChannels(plane, noise, settings.sustainedSigma, flags);
  }
  return flags;
}
