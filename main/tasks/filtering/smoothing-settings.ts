import { z } from 'zod';
import type { SmoothingSettings } from '../../science/calibration/smoothing/patch.ts';
import { knownFlagParameters } from '../flagging/known-flags.ts';
import { inputArguments, inputOptions, outputOption } from '../framework/parameters.ts';
import { cleanParameters, eigenvalueCutoffParameter, taperAlphaParameter } from './parameters.ts';

const { badAntennas, bandEdges, bandEdgePeriod, sunAbove } = knownFlagParameters;

export const smoothingSchema = z
  .object({
    inputs: inputArguments('gain files, or a folder of them, taken as one night'),
    output: outputOption('the smoothed gains: .calfits or .calh5'),
    context: inputOptions(
      'neighbouring gain files, which help the smoothing and are not written',
    ).optional(),
    method: z
      .enum(['clean', 'dpss'])
      .default('clean')
      .describe('a Gaussian in time and then CLEAN in frequency, or one fit in both at once'),
    timeScale: z
      .number()
      .min(0)
      .default(1800)
      .describe("seconds: the Gaussian's FWHM, or the shortest period that dpss keeps; 0 for none"),
    frequencyScale: z
      .number()
      .min(0)
      .default(10e6)
      .describe('Hz: the shortest period that is kept; 0 for no smoothing in frequency'),
    ...cleanParameters,
    taperAlpha: taperAlphaParameter(0.3),
    eigenvalueCutoff: eigenvalueCutoffParameter(1e-9),
    referenceAntenna: z
      .int()
      .min(0)
      .optional()
      .describe("first take this antenna's phase from every gain"),
    reflections: z
      .boolean()
      .default(false)
      .describe('fit cable reflections, and keep them through the smoothing'),
    autos: inputOptions(
      'uncalibrated visibilities, whose autocorrelations the reflections are fitted to',
    ).optional(),
    reflectionCount: z.int().min(1).max(16).default(4).describe('the most reflections in a feed'),
    reflectionSigma: z
      .number()
      .positive()
      .default(5)
      .describe('how far a reflection must stand above the noise, in σ'),
    reflectionMinNs: z
      .number()
      .min(0)
      .default(0)
      .describe('the least delay of a reflection, if more than 1 / frequency scale'),
    reflectionMaxNs: z.number().positive().optional().describe('its greatest delay'),
    flags: inputOptions(
      'flags to add: UVFlag files, flagged visibilities, a-priori YAML, ant_metrics, bad-antenna lists or layers JSON',
    ).optional(),
    badAntennas,
    bandEdges,
    bandEdgePeriod,
    sunAbove,
  })
  .refine(
    ({ method, timeScale, frequencyScale }) => method === 'clean' || timeScale * frequencyScale > 0,
    '--method dpss needs both --time-scale and --frequency-scale above 0.',
  )
  .refine(
    ({ reflections, autos, frequencyScale }) => frequencyScale > 0 || !(reflections || autos),
    'Reflections are told from the smooth gain by --frequency-scale, which must be above 0.',
  )
  .refine(
    ({ frequencyScale }) => frequencyScale === 0 || frequencyScale >= 1000,
    '--frequency-scale is in Hz: 10 MHz is 10e6.',
  );

export type SmoothingParameters = z.output<typeof smoothingSchema>;

export function settingsOf(parameters: SmoothingParameters): SmoothingSettings {
  const {
    reflections,
    autos,
    frequencyScale,
    reflectionMinNs,
    reflectionMaxNs = Infinity,
  } = parameters;
  if (!reflections && !autos) return parameters;
  const smoothDelay = 1 / frequencyScale;
  const delayRange: [number, number] = [
    Math.max(smoothDelay, 1e-9 * reflectionMinNs),
    1e-9 * reflectionMaxNs,
  ];
  return {
    ...parameters,
    echoSearch: {
      smoothDelay,
      delayRange,
      mostEchoes: parameters.reflectionCount,
      sigma: parameters.reflectionSigma,
    },
  };
}
