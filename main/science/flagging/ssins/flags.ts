import { median } from '../../numerics/medians.ts';
import { addFlags, type Plane, timeSeries } from '../plane.ts';
import { findSustained, type SustainedSettings } from '../sustained.ts';
import { medianZScores, neighbourMedians } from '../z-scores.ts';
import { matchFilter, type MatchEvent, type MatchSettings } from './match-filter.ts';
import { type NoiseSpectrum, polarizationPlane } from './spectrum.ts';

// From flags on differences to flags on integrations. Both are [time][channel] here.

export const EXTENSIONS = ['needed', 'both'] as const;

export interface SsinsSettings extends MatchSettings, SustainedSettings {
  /** Which of a flagged difference's two integrations are flagged. */
  extend: (typeof EXTENSIONS)[number];
}

/** Flags both integrations of every flagged difference, as SSINS does. */
export function extendToBoth(differences: Uint8Array, width: number): Uint8Array {
  const flags = new Uint8Array(differences.length + width);
  flags.set(differences);
  addFlags(flags.subarray(width), differences);
  return flags;
}

/**
 * Flags an integration whose differences are all flagged, and then both integrations of any flagged
 * difference that is still unexplained. So a burst costs one integration and not three.
 *
 * @param known integrations that are flagged already
 */
export function extendAsNeeded(
  differences: Uint8Array,
  width: number,
  known: Uint8Array,
): Uint8Array {
  const flags = known.slice();
  const isOpen = (at: number): boolean => differences[at] !== 0 && !known[at] && !known[at + width];
  for (let at = width; at < differences.length; at++) {
    if (differences[at] && differences[at - width] && (isOpen(at) || isOpen(at - width)))
      flags[at] = 1;
  }
  const unexplained = differences.map((flag, at) =>
    Number(flag && !flags[at] && !flags[at + width]),
  );
  addFlags(flags, extendToBoth(unexplained, width));
  return flags;
}

const ACROSS_CHANNELS = { halfTimes: 0, halfChannels: 8 };

function medianSpectrum(plane: Plane): Plane {
  const { channelCount } = plane;
  const values = Float64Array.from({ length: channelCount }, (_, channel) =>
    median(timeSeries(plane, channel)),
  );
  return { timeCount: 1, channelCount, values };
}

/** Channels that stand out from their neighbours all night, by more than half of `noise`. */
function flagStandingChannels(
  plane: Plane,
  noise: Float64Array,
  sigma: number,
  flags: Uint8Array,
): void {
  const spectrum = medianSpectrum(plane);
  const levels = neighbourMedians(spectrum.values, spectrum, ACROSS_CHANNELS);
  medianZScores(spectrum, ACROSS_CHANNELS).values.forEach((z, channel) => {
    const excess = spectrum.values[channel] - levels[channel];
    if (!(z > sigma && excess > noise[channel] / 2)) return;
    for (let at = channel; at < flags.length; at += plane.channelCount) flags[at] = 1;
  });
}

/** What subtracting each channel's mean, or differencing itself, would hide. */
function findSteady(
  spectrum: NoiseSpectrum,
  meanAmplitudes: Float32Array,
  settings: SustainedSettings,
): Uint8Array {
  const flags = new Uint8Array(meanAmplitudes.length / spectrum.polarizations.length);
  if (settings.sustainedTimes === 0) return flags;
  for (const polarization of spectrum.polarizations.keys()) {
    const differences = polarizationPlane(spectrum.amplitudes, spectrum, polarization);
    const typical = medianSpectrum(differences);
    const noise = neighbourMedians(typical.values, typical, ACROSS_CHANNELS);
    const amplitudes = polarizationPlane(meanAmplitudes, spectrum, polarization);
    addFlags(flags, findSustained(amplitudes, settings));
    for (const plane of [differences, amplitudes])
      flagStandingChannels(plane, noise, settings.sustainedSigma, flags);
  }
  return flags;
}

/**
 * SSINS's flags for every baseline and polarization, [time][channel].
 *
 * @param meanAmplitudes ⟨|V|⟩ over baselines, [time][channel][polarization]
 */
export function ssinsFlags(
  spectrum: NoiseSpectrum,
  meanAmplitudes: Float32Array,
  settings: SsinsSettings,
  progress?: (fraction: number) => void,
): { flags: Uint8Array; events: MatchEvent[] } {
  const [width, depth] = [spectrum.frequency.length, spectrum.polarizations.length];
  const steady = findSteady(spectrum, meanAmplitudes, settings);
  const known = new Uint8Array(spectrum.amplitudes.length);
  for (let at = 0; at < steady.length - width; at++) {
    if (steady[at] || steady[at + width]) known.fill(1, at * depth, (at + 1) * depth);
  }
  const { mask, events } = matchFilter(spectrum, settings, known, progress);
  const differences = steady.subarray(width).map((_, at) => mask[at * depth]);
  const flags =
    settings.extend === 'both'
      ? extendToBoth(differences, width)
      : extendAsNeeded(differences, width, steady);
  return { flags, events };
}
