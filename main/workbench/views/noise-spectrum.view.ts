import { z } from 'zod';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { withoutFlags } from '../../science/flagging/layers.ts';
import { countFlags } from '../../science/flagging/plane.ts';
import {
  eventCounts,
  type Matches,
  type MatchEvent,
  matchFilter,
} from '../../science/flagging/ssins/match-filter.ts';
import {
  type AmplitudeStatistics,
  histogramEdges,
  mixtureProbabilities,
} from '../../science/flagging/ssins/rayleigh.ts';
import {
  type NoiseSpectrum,
  polarizationPlane,
  spectrumZScores,
} from '../../science/flagging/ssins/spectrum.ts';
import type { Night } from '../../science/flagging/tiles.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import {
  differenceNight,
  measureAmplitudes,
  measureSpectrum,
} from '../../tasks/flagging/noise-spectrum.ts';
import { matchParameters, matchSettingsOf } from '../../tasks/flagging/settings.ts';
import {
  maskOf,
  pictureOf,
  type PlaneAxes,
  planeAxes,
  viewportSchema,
} from './flagging/picture.ts';
import { passOf, Stage } from './flagging/stage.ts';
import { flaggedDataset } from './subjects/datasets.ts';
import { defineView } from './view.ts';
import { rangeSchema } from './waterfalls/choice.ts';
import { trackSchema } from './waterfalls/track.ts';

const BIN_COUNT = 160;
const MOST_EVENTS = 200;

const parameters = trackSchema.omit({ baseline: true }).extend({
  /** `ins` heeds the match filter's own mask, and `custom` the data's flags with the layers. */
  flagChoice: z.enum(['none', 'original', 'ins', 'custom']),
  settings: z.object(matchParameters),
  /** Amplitudes to trace back to their times and channels. */
  band: rangeSchema.optional(),
  viewport: viewportSchema,
});

export type FlagChoice = z.output<typeof parameters>['flagChoice'];

export interface PlacedEvent extends Pick<MatchEvent, 'shape' | 'sigma'> {
  timeJd: number;
  /** Of its first and last channels. */
  frequency: [number, number];
}

function strongest(events: MatchEvent[], { timeJd, frequency }: NoiseSpectrum): PlacedEvent[] {
  const chosen = events.toSorted((a, b) => b.sigma - a.sigma).slice(0, MOST_EVENTS);
  return chosen.map(({ shape, sigma, time, channels }) => ({
    shape,
    sigma,
    timeJd: timeJd[time],
    frequency: [frequency[channels[0]], frequency[channels[1] - 1]],
  }));
}

/** The bins from the first to the last that holds anything. */
function histogramOf(
  statistics: AmplitudeStatistics,
  edges: Float64Array,
): Record<'centres' | 'counts' | 'mixture', Float64Array> {
  const { histogram, counts } = statistics;
  const total = counts.reduce((sum, count) => sum + count, 0);
  const [first, end] = [histogram.findIndex(Boolean), histogram.findLastIndex(Boolean) + 1];
  return {
    centres: histogram.map((_, bin) => Math.sqrt(edges[bin] * edges[bin + 1])).slice(first, end),
    counts: histogram.slice(first, end),
    mixture: mixtureProbabilities(statistics, edges)
      .map((chance) => chance * total)
      .slice(first, end),
  };
}

/** A difference is drawn as tall as an integration is. */
function differenceAxes(
  night: Night,
  { timeJd }: NoiseSpectrum,
  { rows, channels }: VisibilityMetadata,
): PlaneAxes {
  const { low, high } = planeAxes(night.timeJd, rows.integrationTime, channels).times;
  return planeAxes(
    timeJd,
    low.map((edge, time) => (high[time] - edge) * SECONDS_PER_DAY),
    channels,
  );
}

const differencing = new Stage<{ night: Night; spectrum: NoiseSpectrum }>();
const matching = new Stage<Matches & { zScores: Float32Array }>();
const counting = new Stage<AmplitudeStatistics>();

/** SSINS: a night's incoherent noise spectrum, its matches and the histogram of its differences. */
export default defineView({
  parameters,
  async compute({ paths, layers, flagChoice, polarization, band, viewport, ...asked }, request) {
    const { correlations } = asked.settings;
    const settings = matchSettingsOf(asked.settings);
    const source = flaggedDataset({ paths, layers: flagChoice === 'custom' ? layers : [] });
    const isBare = flagChoice === 'none' || flagChoice === 'ins';
    const dataset = isBare ? withoutFlags(source) : source;
    const { night, spectrum } = await differencing.get(source, [isBare, correlations], async () => {
      const pass = passOf(dataset, differenceNight(dataset.metadata, correlations), request);
      return { night: pass.night, spectrum: (await measureSpectrum(pass, correlations)).spectrum };
    });
    if (!spectrum.amplitudes.some((amplitude) => amplitude > 0))
      throw new InputError(
        `Every difference is ${isBare ? 'zero or NaN, so the spectrum is empty.' : 'flagged, zero or NaN, so the spectrum is empty. Heed no flags to see under them.'}`,
      );

    const pass = passOf(dataset, night, request);
    const { mask, events, zScores } = await matching.get(spectrum, settings, () => {
      const matches = matchFilter(spectrum, settings, undefined, pass.progress);
      return {
        ...matches,
        zScores: spectrumZScores(spectrum, settings.segmentTimes, matches.mask),
      };
    });
    const heeded = flagChoice === 'ins' ? mask : undefined;
    const edges = histogramEdges(spectrum, BIN_COUNT);
    const statistics = await counting.get(heeded ?? spectrum, { band }, () =>
      measureAmplitudes(pass, { edges, band }, heeded),
    );

    const axes = differenceAxes(night, spectrum, dataset.metadata);
    const place = Math.max(0, spectrum.polarizations.indexOf(polarization));
    const planeOf = (values: ArrayLike<number>): Float64Array =>
      polarizationPlane(values, spectrum, place).values;
    const amplitudes = heeded
      ? spectrum.amplitudes.map((value, at) => (heeded[at] ? NaN : value))
      : spectrum.amplitudes;
    return {
      amplitudes: pictureOf(planeOf(amplitudes), axes, viewport),
      zScores: pictureOf(planeOf(zScores), axes, viewport),
      matched: maskOf(planeOf(mask), axes, viewport),
      inBand: statistics.inBand && pictureOf(planeOf(statistics.inBand), axes, viewport),
      matchedFraction: countFlags(mask) / mask.length,
      eventCounts: eventCounts(events),
      events: strongest(events, spectrum),
      histogram: histogramOf(statistics, edges),
    };
  },
});
