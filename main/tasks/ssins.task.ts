import { z } from 'zod';
import { probeFile } from '../formats/files/access.ts';
import {
  readNoiseSpectrum,
  type StoredSpectrum,
  writeNoiseSpectrum,
} from '../formats/ssins/spectrum.ts';
import { isUvflag } from '../formats/uvflag/read.ts';
import { UsageError } from '../science/errors.ts';
import { countFlags } from '../science/flagging/plane.ts';
import { eventCounts, matchFilter } from '../science/flagging/ssins/match-filter.ts';
import {
  histogramEdges,
  mixtureProbabilities,
  rayleighScales,
} from '../science/flagging/ssins/rayleigh.ts';
import { spectrumZScores } from '../science/flagging/ssins/spectrum.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import {
  differenceNight,
  measureAmplitudes,
  measureSpectrum,
  spectrumBlock,
  statisticsBlock,
} from './flagging/noise-spectrum.ts';
import { formatShare } from './flagging/output.ts';
import { matchParameters, matchSettingsOf } from './flagging/settings.ts';
import { readSpectrumMask, storedSpectrum, writeSpectrumMask } from './flagging/spectrum-files.ts';
import { inputArguments, inputOption, outputOption } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { readerParameters } from './visibility-input.ts';

const schema = z.object({
  inputs: inputArguments(
    'visibility files or a folder, taken as one night; or a saved noise spectrum',
  ),
  output: outputOption('the spectrum, as SSINS stores it (.h5)').optional(),
  zScores: outputOption(
    'its z-scores, from the mean that the match filter leaves (.h5)',
  ).optional(),
  mask: outputOption("the match filter's flags on the differences (.h5)").optional(),
  flagChoice: z
    .enum(['none', 'original', 'ins', 'custom'])
    .default('none')
    .describe("the flags to heed: none, the input's own, those of --ins-mask, or those of --flags"),
  insMask: inputOption('a mask over the same differences, as --mask writes it').optional(),
  flags: knownFlagParameters.flags,
  histogramBins: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .describe(
      'also fit Rayleigh distributions, and count amplitudes in this many logarithmic bins',
    ),
  bandLow: z
    .number()
    .min(0)
    .optional()
    .describe("the bottom of an amplitude band to trace back, in the data's units"),
  bandHigh: z
    .number()
    .positive()
    .optional()
    .describe('the top of that band; by default it has none'),
  bandCounts: outputOption(
    'the number of baselines in that band, by time and channel (.h5)',
  ).optional(),
  ...matchParameters,
  ...readerParameters,
});

type Parameters = z.output<typeof schema>;

interface Distribution {
  /** For each channel; null where it has no data. */
  rayleighScales: number[];
  edges: number[];
  counts: number[];
  /** The chance of each bin under the mixture of the channels' Rayleigh fits. */
  mixture: number[];
}

interface Measured extends StoredSpectrum {
  distribution?: Distribution;
  inBand?: Float32Array;
}

function checkChoices({
  flagChoice,
  insMask,
  flags,
  bandLow,
  bandHigh,
  bandCounts,
}: Parameters): void {
  if ((flagChoice === 'ins') !== (insMask !== undefined))
    throw new UsageError('--flag-choice ins and --ins-mask go together.');
  if ((flagChoice === 'custom') !== (flags !== undefined))
    throw new UsageError('--flag-choice custom and --flags go together.');
  if ((bandCounts === undefined) !== ((bandLow ?? bandHigh) === undefined))
    throw new UsageError('--band-counts goes with --band-low or --band-high.');
  if ((bandLow ?? 0) >= (bandHigh ?? Infinity))
    throw new UsageError('--band-high must be above --band-low.');
}

function measure(parameters: Parameters, job: Job): Measured | Promise<Measured> {
  const {
    inputs,
    flagChoice,
    insMask,
    correlations,
    histogramBins,
    bandCounts,
    bandLow = 0,
    bandHigh = Infinity,
  } = parameters;
  const wantsAmplitudes = (histogramBins ?? bandCounts) !== undefined;
  if (inputs.length === 1 && isUvflag(probeFile(inputs[0]))) {
    if (!wantsAmplitudes && flagChoice === 'none') return readNoiseSpectrum(inputs[0]);
    throw new UsageError(
      'Flag choices, histograms and amplitude bands need the visibilities, not a saved spectrum.',
    );
  }
  const inputFlags = flagChoice === 'original' ? 'keep' : 'discard';
  return usingFlaggedInputs({ ...parameters, inputFlags }, job, async ({ dataset }) => {
    const night = differenceNight(dataset.metadata, correlations);
    const pass = {
      dataset,
      night,
      job,
      progress: stageOf(job, 'Differencing', 0, wantsAmplitudes ? 0.4 : 0.8),
    };
    const mask = insMask === undefined ? undefined : readSpectrumMask(insMask, pass);
    const { spectrum } = await measureSpectrum(pass, correlations, { mask });
    const stored = storedSpectrum(spectrum, dataset.metadata);
    if (!wantsAmplitudes) return stored;
    const edges = histogramEdges(spectrum, histogramBins ?? 1);
    const band = bandCounts === undefined ? undefined : ([bandLow, bandHigh] as [number, number]);
    const statistics = await measureAmplitudes(
      { ...pass, progress: stageOf(job, 'Counting', 0.4, 0.8) },
      { edges, band },
      mask,
    );
    const distribution = {
      rayleighScales: [...rayleighScales(statistics)],
      edges: [...edges],
      counts: [...statistics.histogram],
      mixture: [...mixtureProbabilities(statistics, edges)],
    };
    return {
      ...stored,
      inBand: statistics.inBand,
      distribution: histogramBins ? distribution : undefined,
    };
  });
}

export default defineTask({
  name: 'ssins',
  summary: 'Make the sky-subtracted incoherent noise spectrum, and match-filter it',
  example: 'fringeworks ssins 1061312640.uvfits --shapes tv.yml -o 1061312640_SSINS_data.h5',
  parameters: schema,
  blocks: { spectrumBlock, statisticsBlock },
  async run(parameters, job) {
    checkChoices(parameters);
    const settings = matchSettingsOf(parameters);
    const paths = [parameters.output, parameters.zScores, parameters.mask, parameters.bandCounts];
    const [spectrumPath, zScorePath, maskPath, bandPath] = paths.map(
      (path) => path && job.output(path),
    );
    const measured = await measure(parameters, job);
    const { spectrum, distribution, inBand } = measured;
    if (!spectrum.amplitudes.some((amplitude) => amplitude > 0))
      job.warn('Every difference is flagged, zero or NaN, so the spectrum is empty.');
    const { mask, events } = matchFilter(
      spectrum,
      settings,
      undefined,
      stageOf(job, 'Matching', 0.8, 1),
    );
    if (spectrumPath) writeNoiseSpectrum(measured, spectrumPath);
    if (zScorePath)
      writeNoiseSpectrum(
        measured,
        zScorePath,
        spectrumZScores(spectrum, settings.segmentTimes, mask),
      );
    if (maskPath) writeSpectrumMask(measured, mask, maskPath);
    if (bandPath && inBand) writeNoiseSpectrum(measured, bandPath, inBand);
    return {
      outputs: paths.filter((path) => path !== undefined),
      differenceCount: spectrum.timeJd.length,
      channelCount: spectrum.frequency.length,
      polarizations: spectrum.polarizations,
      maskedFraction: countFlags(mask) / mask.length,
      events,
      distribution,
    };
  },
  report({ outputs, differenceCount, channelCount, maskedFraction, events, distribution }) {
    const matches = Object.entries(eventCounts(events)).map(
      ([shape, count]) => `${count} ${shape}`,
    );
    return [
      `${counted(differenceCount, 'difference')} × ${counted(channelCount, 'channel')}.`,
      `The match filter masks ${formatShare(maskedFraction)}: ${matches.join(', ') || 'no matches'}.`,
      ...(distribution ? ['The Rayleigh fits and the histogram are printed with --json.'] : []),
      ...outputs.map((path) => `Wrote ${path}`),
    ].join('\n');
  },
});
