import { z } from 'zod';
import { readShapes } from '../../formats/ssins/shapes.ts';
import { BROADCAST_DEFAULTS } from '../../science/flagging/broadcast.ts';
import { CANDIDATE_DEFAULTS } from '../../science/flagging/candidates.ts';
import { QUANTITIES } from '../../science/flagging/plane.ts';
import {
  MATCH_DEFAULTS,
  type MatchSettings,
  STREAK_RULES,
} from '../../science/flagging/ssins/match-filter.ts';
import { CORRELATIONS } from '../../science/flagging/ssins/spectrum.ts';
import { inputOption } from '../framework/parameters.ts';

const DEFAULTS = { ...CANDIDATE_DEFAULTS, ...BROADCAST_DEFAULTS, ...MATCH_DEFAULTS };

const sigma = z.number().positive();
const sigmaOrZero = z.number().min(0);
const fraction = z.number().min(0).max(1);
const half = z.int().min(0).max(64);

export const outlierParameters = {
  quantity: z.enum(QUANTITIES).default(DEFAULTS.quantity).describe('xrfi: what is median-filtered'),
  halfTimes: half
    .default(DEFAULTS.halfTimes)
    .describe('xrfi, sumthreshold: integrations on each side in the median window'),
  halfChannels: half
    .default(DEFAULTS.halfChannels)
    .describe('xrfi, sumthreshold: channels on each side in the median window'),
  seedSigma: sigma
    .default(DEFAULTS.seedSigma)
    .describe('xrfi: the z-score that starts a flag, in σ'),
  growSigma: sigma
    .default(DEFAULTS.growSigma)
    .describe('xrfi: the z-score at which a flag spreads to a neighbour, in σ'),
  sumSigma: sigma
    .default(DEFAULTS.sumSigma)
    .describe('sumthreshold: the threshold for one sample, in σ'),
  sumRatio: z
    .number()
    .min(1)
    .max(2)
    .default(DEFAULTS.sumRatio)
    .describe('sumthreshold: the factor by which the threshold falls as a run doubles'),
  longestSum: z
    .int()
    .min(1)
    .max(1024)
    .default(DEFAULTS.longestSum)
    .describe('sumthreshold: the longest run, in samples'),
  pixelFraction: fraction
    .default(DEFAULTS.pixelFraction)
    .describe(
      'xrfi, sumthreshold: the share of baselines above which a time and channel is flagged on all',
    ),
  chanceSigma: sigmaOrZero
    .default(DEFAULTS.chanceSigma)
    .describe(
      'xrfi: how far above chance, in σ, a pixel must be if its candidates only spread from neighbours; 0 for no such test',
    ),
  holeNeighbours: z
    .int()
    .min(0)
    .max(4)
    .default(DEFAULTS.holeNeighbours)
    .describe(
      'xrfi, sumthreshold: flag a pixel when this many of its four neighbours are; 0 for never',
    ),
  channelFraction: fraction
    .default(DEFAULTS.channelFraction)
    .describe('xrfi, sumthreshold: the share of a channel above which it is flagged all night'),
  integrationFraction: fraction
    .default(DEFAULTS.integrationFraction)
    .describe('xrfi, sumthreshold: the share of an integration above which all of it is flagged'),
  broadcastLimit: fraction
    .default(DEFAULTS.broadcastLimit)
    .describe(
      'xrfi, sumthreshold: the most of the remaining data that whole channels and integrations may take; 1 for no limit',
    ),
};

export const sustainedParameters = {
  sustainedTimes: z
    .int()
    .min(0)
    .max(1024)
    .default(DEFAULTS.sustainedTimes)
    .describe('the longest steady interference to look for, in integrations; 0 for no such search'),
  sustainedSigma: sigma
    .default(DEFAULTS.sustainedSigma)
    .describe('how far steady interference must stand out, in σ'),
};

export const matchParameters = {
  correlations: z
    .enum(CORRELATIONS)
    .default('cross')
    .describe('SSINS: which baselines make the spectrum'),
  shapes: inputOption("SSINS: a YAML dictionary of transmitters' bands, in Hz").optional(),
  shapeSigma: sigmaOrZero
    .default(DEFAULTS.shapeSigma)
    .describe("SSINS: the threshold for the dictionary's shapes, in σ"),
  narrowSigma: sigmaOrZero
    .default(DEFAULTS.narrowSigma)
    .describe('SSINS: the threshold for one channel, in σ; 0 for no such search'),
  streakSigma: sigmaOrZero
    .default(DEFAULTS.streakSigma)
    .describe('SSINS: the threshold for the whole band, in σ'),
  streaks: z
    .enum(STREAK_RULES)
    .default(DEFAULTS.streaks)
    .describe('SSINS: flag only the channels that carry a streak, the whole band, or no streaks'),
  segmentTimes: z
    .int()
    .min(2)
    .default(DEFAULTS.segmentTimes)
    .describe('SSINS: the most differences that share a mean level'),
  fewestTimes: z
    .int()
    .min(0)
    .default(DEFAULTS.fewestTimes)
    .describe(
      'SSINS: flag the rest of a channel in a segment once fewer differences than this are left',
    ),
};

export function matchSettingsOf(
  parameters: z.output<z.ZodObject<typeof matchParameters>>,
): MatchSettings {
  return { ...parameters, shapes: parameters.shapes ? readShapes(parameters.shapes) : [] };
}
