import { magnitudes, type Plane, type Quantity, without } from './plane.ts';
import { sumThreshold, type SumThresholdSettings } from './sum-threshold.ts';
import { findSustained, type SustainedSettings } from './sustained.ts';
import { watershed } from './watershed.ts';
import { type MedianWindow, medianZScores } from './z-scores.ts';

export interface CandidateSettings extends MedianWindow, SumThresholdSettings, SustainedSettings {
  method: 'xrfi' | 'sumthreshold';
  /** SumThreshold adds signed values, so it takes amplitudes whatever this says. */
  quantity: Quantity;
  seedSigma: number;
  growSigma: number;
}

export const CANDIDATE_DEFAULTS: CandidateSettings = {
  method: 'xrfi',
  quantity: 'amplitude',
  halfTimes: 8,
  halfChannels: 8,
  seedSigma: 6,
  growSigma: 2,
  sumSigma: 7,
  sumRatio: 1.5,
  longestSum: 16,
  sustainedTimes: 64,
  sustainedSigma: 5,
};

/** The slow half of a search. A preview can keep it while only thresholds change. */
export interface Scores {
  /** Signed, or |z| of a complex plane. NaN where a sample is missing or sustained. */
  zScores: Plane;
  sustained: Uint8Array;
}

function modulusOf({ timeCount, channelCount, values, imaginary }: Plane): Plane {
  return { timeCount, channelCount, values: imaginary ? magnitudes(values, imaginary) : values };
}

export function scorePlane(plane: Plane, settings: CandidateSettings): Scores {
  const amplitudes = modulusOf(plane);
  const sustained = findSustained(amplitudes, settings);
  const searched = without(settings.method === 'xrfi' ? plane : amplitudes, sustained);
  return { zScores: modulusOf(medianZScores(searched, settings)), sustained };
}

/** [time][channel]: non-zero for a candidate. Missing samples are never candidates. */
export function thresholdScores(
  { zScores, sustained }: Scores,
  settings: CandidateSettings,
): Uint8Array {
  const flags = sustained.slice();
  if (settings.method === 'xrfi') watershed(zScores, flags, settings.seedSigma, settings.growSigma);
  else sumThreshold(zScores, flags, settings);
  return flags;
}

export function findCandidates(plane: Plane, settings: CandidateSettings): Uint8Array {
  return thresholdScores(scorePlane(plane, settings), settings);
}

/** How many integrations on each side can change a sample's score, with room for flags to spread. */
export function reachOf(settings: CandidateSettings): number {
  const spread = settings.method === 'xrfi' ? 8 : settings.longestSum;
  return Math.max(2 * settings.halfTimes + spread, settings.sustainedTimes);
}
