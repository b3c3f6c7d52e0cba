import { extent, indicesWhere } from '../../numerics/indices.ts';
import type { ChannelRange } from '../plane.ts';
import { type NoiseSpectrum, scoreColumn, segmentsOf, type TimeRange } from './spectrum.ts';
import { channelsOfStreak } from './streaks.ts';

/** A known transmitter's band. */
export interface Shape {
  name: string;
  frequency: [lowest: number, highest: number];
}

export const STREAK_RULES = ['trimmed', 'whole', 'none'] as const;

export interface MatchSettings {
  shapes: Shape[];
  /** Thresholds for a dictionary's shapes, single channels and the whole band. Zero: no search. */
  shapeSigma: number;
  narrowSigma: number;
  streakSigma: number;
  /** Whether a streak is trimmed to the channels that carry it. */
  streaks: (typeof STREAK_RULES)[number];
  /** The most differences that share a mean level. */
  segmentTimes: number;
  /** A channel left with fewer unflagged differences than this in a segment loses them too. */
  fewestTimes: number;
}

export const MATCH_DEFAULTS: MatchSettings = {
  shapes: [],
  shapeSigma: 5,
  narrowSigma: 5,
  streakSigma: 5,
  streaks: 'trimmed',
  segmentTimes: 64,
  fewestTimes: 0,
};

export interface MatchEvent {
  /** A shape's name, `narrow`, `streak`, or `band` for a trimmed streak. */
  shape: string;
  time: number;
  channels: ChannelRange;
  sigma: number;
}

interface Template {
  name: string;
  channels: ChannelRange;
  threshold: number;
  /** [time][polarization]: Σz over its unmasked channels, and their number. */
  sums: Float64Array;
  counts: Int32Array;
}

/** The channels that overlap a band. */
function channelsOf(frequency: Float64Array, [lowest, highest]: Shape['frequency']): ChannelRange {
  const half = frequency.length > 1 ? Math.abs(frequency[1] - frequency[0]) / 2 : 0;
  const inside = indicesWhere(
    frequency.length,
    (at) => frequency[at] + half > lowest && frequency[at] - half < highest,
  );
  return inside.length === 0 ? [0, 0] : [inside[0], inside[inside.length - 1] + 1];
}

/** One segment's z-scores and every template's response, kept up to date as events are masked. */
class Segment {
  readonly #spectrum: NoiseSpectrum;
  readonly #mask: Uint8Array;
  readonly #times: TimeRange;
  readonly #settings: MatchSettings;
  readonly #templates: Template[];
  /** NaN where masked. */
  readonly #zScores: Float32Array;
  /** For each channel, its greatest |z| and when that is. */
  readonly #peaks: Float64Array;
  readonly #peakTimes: Int32Array;

  constructor(
    spectrum: NoiseSpectrum,
    mask: Uint8Array,
    times: TimeRange,
    settings: MatchSettings,
  ) {
    const channelCount = spectrum.frequency.length;
    const size = (times[1] - times[0]) * spectrum.polarizations.length;
    [this.#spectrum, this.#mask, this.#times, this.#settings] = [spectrum, mask, times, settings];
    const template = (name: string, channels: ChannelRange, threshold: number): Template => ({
      name,
      channels,
      threshold,
      sums: new Float64Array(size),
      counts: new Int32Array(size),
    });
    this.#templates = [
      template('streak', [0, channelCount], settings.streaks === 'none' ? 0 : settings.streakSigma),
      ...settings.shapes.map(({ name, frequency }) =>
        template(name, channelsOf(spectrum.frequency, frequency), settings.shapeSigma),
      ),
    ];
    this.#zScores = new Float32Array(size * channelCount).fill(NaN);
    this.#peaks = new Float64Array(channelCount);
    this.#peakTimes = new Int32Array(channelCount);
    for (let channel = 0; channel < channelCount; channel++) this.#rescore(channel);
  }

  /** Adds a channel's scores to the templates that hold it, or takes them away. */
  #tally(channel: number, sign: 1 | -1): void {
    const depth = this.#spectrum.polarizations.length;
    const width = this.#peaks.length * depth;
    for (const { channels, sums, counts } of this.#templates) {
      if (channel < channels[0] || channel >= channels[1]) continue;
      for (let to = 0, first = channel * depth; to < sums.length; first += width) {
        for (let at = first; at < first + depth; at++, to++) {
          if (Number.isNaN(this.#zScores[at])) continue;
          sums[to] += sign * this.#zScores[at];
          counts[to] += sign;
        }
      }
    }
  }

  #rescore(channel: number): void {
    const [zScores, depth] = [this.#zScores, this.#spectrum.polarizations.length];
    const width = this.#peaks.length * depth;
    const offset = this.#times[0] * width;
    this.#tally(channel, -1);
    this.#peaks[channel] = 0;
    for (let column = channel * depth; column < (channel + 1) * depth; column++) {
      scoreColumn(this.#spectrum, this.#mask, column, this.#times, zScores);
      for (let at = column, time = this.#times[0]; at < zScores.length; at += width, time++) {
        if (this.#mask[offset + at] || !Number.isFinite(zScores[at])) zScores[at] = NaN;
        if (!(Math.abs(zScores[at]) > this.#peaks[channel])) continue;
        this.#peaks[channel] = Math.abs(zScores[at]);
        this.#peakTimes[channel] = time;
      }
    }
    this.#tally(channel, 1);
  }

  #eventOf(template: Template, at: number, sigma: number): MatchEvent {
    const [channelCount, depth] = [this.#peaks.length, this.#spectrum.polarizations.length];
    const time = Math.floor(at / depth);
    const event = {
      shape: template.name,
      time: this.#times[0] + time,
      channels: template.channels,
      sigma,
    };
    if (template !== this.#templates[0] || this.#settings.streaks !== 'trimmed') return event;
    const sign = Math.sign(template.sums[at]);
    const line = this.#peaks.map(
      (_, channel) => sign * this.#zScores[(time * channelCount + channel) * depth + (at % depth)],
    );
    const channels = channelsOfStreak(line, template.threshold);
    return channels[1] - channels[0] === channelCount
      ? event
      : { ...event, shape: 'band', channels };
  }

  /** The most significant match above its threshold. */
  strongest(): MatchEvent | undefined {
    const { narrowSigma } = this.#settings;
    const peak = extent(this.#peaks)[1];
    let sigma = narrowSigma > 0 && peak > narrowSigma ? peak : 0;
    let best: [Template, number] | undefined;
    for (const template of this.#templates) {
      const { sums, counts, threshold } = template;
      for (let at = 0; at < sums.length && threshold > 0; at++) {
        const response = counts[at] > 0 ? Math.abs(sums[at]) / Math.sqrt(counts[at]) : 0;
        if (response > threshold && response > sigma) [best, sigma] = [[template, at], response];
      }
    }
    if (best) return this.#eventOf(...best, sigma);
    if (sigma === 0) return undefined;
    const channel = this.#peaks.indexOf(peak);
    return {
      shape: 'narrow',
      time: this.#peakTimes[channel],
      channels: [channel, channel + 1],
      sigma,
    };
  }

  /** Masks every polarization of an event. */
  remove({ time, channels }: MatchEvent): void {
    const [channelCount, depth] = [this.#peaks.length, this.#spectrum.polarizations.length];
    const [first, end] = this.#times;
    for (let channel = channels[0]; channel < channels[1]; channel++) {
      const placeAt = (when: number): number => (when * channelCount + channel) * depth;
      this.#mask.fill(1, placeAt(time), placeAt(time) + depth);
      let left = 0;
      for (let when = first; when < end; when++) left += 1 - this.#mask[placeAt(when)];
      for (let when = first; when < end && left < this.#settings.fewestTimes; when++) {
        this.#mask.fill(1, placeAt(when), placeAt(when) + depth);
      }
      this.#rescore(channel);
    }
  }
}

export interface Matches {
  /** [time][channel][polarization], over the differences. */
  mask: Uint8Array;
  events: MatchEvent[];
}

/**
 * Masks the most significant match, scores the spectrum again without it, and repeats until none
 * passes its threshold. A shape's significance is |Σz| / √n over its unmasked channels.
 *
 * @param known differences to leave out from the start
 */
export function matchFilter(
  spectrum: NoiseSpectrum,
  settings: MatchSettings,
  known?: Uint8Array,
  progress?: (fraction: number) => void,
): Matches {
  const mask = known?.slice() ?? new Uint8Array(spectrum.amplitudes.length);
  const events: MatchEvent[] = [];
  for (const times of segmentsOf(spectrum, settings.segmentTimes)) {
    const segment = new Segment(spectrum, mask, times, settings);
    for (let event = segment.strongest(); event; event = segment.strongest()) {
      progress?.(times[0] / spectrum.timeJd.length);
      segment.remove(event);
      events.push(event);
    }
  }
  return { mask, events };
}

export function eventCounts(events: MatchEvent[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const { shape } of events) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  return Object.fromEntries(counts);
}
