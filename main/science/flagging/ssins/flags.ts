import { addFlags } from '../plane.ts';
import type { SustainedSettings } from '../sustained.ts';
import { matchFilter, type MatchEvent, type MatchSettings } from './match-filter.ts';
import type { NoiseSpectrum } from './spectrum.ts';
import { findSteady, type SteadyMeans } from './steady.ts';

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
  for (let at = width; at < differences.length; at++) {
    if (differences[at] && differences[at - width]) flags[at] = 1;
  }
  const unexplained = differences.map((flag, at) =>
    Number(flag && !flags[at] && !flags[at + width]),
  );
  addFlags(flags, extendToBoth(unexplained, width));
  return flags;
}

/** SSINS's flags for every baseline and polarization, [time][channel]. */
export function ssinsFlags(
  spectrum: NoiseSpectrum,
  means: SteadyMeans,
  settings: SsinsSettings,
  progress?: (fraction: number) => void,
): { flags: Uint8Array; events: MatchEvent[] } {
  const [width, depth] = [spectrum.frequency.length, spectrum.polarizations.length];
  const steady = findSteady(spectrum, means, settings);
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
