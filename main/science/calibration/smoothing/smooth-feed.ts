import { DEGREE } from '../../constants.ts';
import {
  centred,
  gatherSeries,
  multiplyBy,
  reciprocals,
  scatterSeries,
  type Series,
  seriesCount,
  someSeries,
  tone,
} from '../../filtering/series.ts';
import { cleanModellers, type CleanSettings } from '../../filtering/smooth-part.ts';
import { secondsFromFirst, stretchesOf } from '../../filtering/stretches.ts';
import { windowRanges } from '../../flagging/plane.ts';
import { type Indices, indicesWhere, range } from '../../numerics/indices.ts';
import type { Channels } from '../../visibilities/metadata.ts';
import { strongestDelay } from './delay-search.ts';
import { gaussianSmoother } from './gaussian.ts';
import { meanSpectrum, signReversals } from './mean-spectrum.ts';
import { type PlaneScales, smoothPlane } from './plane.ts';
import {
  type Echo,
  echoesInAutocorrelation,
  echoesInGains,
  echoFactor,
  type EchoSearch,
} from './reflections.ts';

/** A scale of zero leaves that axis alone. */
export interface SmoothingSettings extends CleanSettings, PlaneScales {
  method: 'clean' | 'dpss';
  echoSearch?: EchoSearch;
}

/** One antenna's gains for one Jones term. */
export interface FeedWork {
  /** [channel][time], with the times ascending. The wanted times are smoothed in place. */
  values: Float64Array;
  flags: Uint8Array;
  timeJd: Float64Array;
  /** 0 for a time that is only context. */
  isWanted: Uint8Array;
  channels: Channels;
  /** Whether it is an off-diagonal term, for which zero is a value like any other. */
  isLeakage: boolean;
  /** The feed's mean autocorrelation on the same channels. */
  autocorrelation?: Series;
  settings: SmoothingSettings;
}

export interface Reflection {
  delayNs: number;
  amplitude: number;
  /** At `frequency`, the middle of its spectral window, in Hz. */
  phaseDeg: number;
  frequency: number;
  source: 'gains' | 'autocorrelations';
}

export interface FeedReport {
  /** The delay of the first spectral window with gains. */
  delayNs: number | null;
  /** The rms of what smoothing changed, over the rms of the gains. */
  change: number | null;
  signReversals: number;
  /** Spectra that did not converge, and those flagged for having too few channels. */
  unconvergedCount: number;
  sparseCount: number;
  reflections: Reflection[];
}

/** Times further apart than this many time scales are smoothed apart. */
const LONGEST_GAP = 4;
const SPECTRA_PER_BATCH = 64;

/** One spectral window over one stretch of time, [time][channel]. */
interface Patch {
  spectra: Series;
  seconds: Float64Array;
  wanted: Indices;
  frequencies: Float64Array;
  autocorrelation?: Series;
}

function reflectionOf({ real, imaginary, delay }: Echo, patch: Patch): Reflection {
  return {
    delayNs: 1e9 * delay,
    amplitude: Math.hypot(real, imaginary),
    phaseDeg: Math.atan2(imaginary, real) / DEGREE,
    frequency: patch.frequencies[0] - centred(patch.frequencies)[0],
    source: patch.autocorrelation ? 'autocorrelations' : 'gains',
  };
}

/** What is too sharp to survive smoothing, and so is divided out and put back: the delay and the echoes. */
function sharpFactor(
  patch: Patch,
  search: EchoSearch | undefined,
  report: FeedReport,
): Float64Array {
  const { frequencies, autocorrelation } = patch;
  const mean = meanSpectrum(patch.spectra);
  let echoes: Echo[] = [];
  if (search && autocorrelation)
    echoes = echoesInAutocorrelation(autocorrelation, mean, frequencies, search);
  else if (search) echoes = echoesInGains(mean, frequencies, search);
  report.reflections.push(...echoes.map((echo) => reflectionOf(echo, patch)));
  const factor = echoFactor(echoes, frequencies);
  const delay = strongestDelay(multiplyBy(mean.values, reciprocals(factor)), frequencies);
  report.delayNs ??= 1e9 * delay;
  return multiplyBy(factor, tone(centred(frequencies), delay));
}

/** The memo's method: a Gaussian in time, and then the CLEAN components of each spectrum. */
function smoothInTurn(
  patch: Patch,
  settings: SmoothingSettings,
  report: FeedReport,
  checkpoint: () => void,
): void {
  const { spectra, seconds, wanted, frequencies } = patch;
  const layout = {
    starts: wanted.map((time) => time * spectra.length),
    stride: 1,
    length: spectra.length,
  };
  const own = gatherSeries(spectra.values, spectra.flags, layout);
  if (settings.timeScale > 0 && seconds.length > 1) {
    own.values = gaussianSmoother(seconds, wanted, settings.timeScale)(spectra);
  }
  const clean =
    settings.frequencyScale > 0 &&
    cleanModellers(frequencies, settings)(1 / settings.frequencyScale);
  for (let first = 0; clean && first < wanted.length; first += SPECTRA_PER_BATCH) {
    checkpoint();
    const batch = someSeries(own, first, first + SPECTRA_PER_BATCH);
    const { model, outcomes } = clean(batch);
    outcomes.forEach((outcome, at) => {
      const { values, flags } = someSeries(batch, at);
      if (outcome === 'unconverged') report.unconvergedCount++;
      if (outcome !== 'sparse')
        return values.set(someSeries({ ...batch, values: model }, at).values);
      report.sparseCount += Number(flags.includes(0));
      flags.fill(1);
    });
  }
  scatterSeries(own, spectra.values, spectra.flags, layout);
}

function reverseSigns(spectra: Series, isReversed: Uint8Array): void {
  for (let time = 0; time < seriesCount(spectra); time++) {
    if (isReversed[time]) multiplyBy(someSeries(spectra, time).values, Float64Array.of(-1, 0));
  }
}

function smoothPatch(
  patch: Patch,
  settings: SmoothingSettings,
  report: FeedReport,
  checkpoint: () => void,
): void {
  const { spectra, seconds, frequencies, wanted } = patch;
  const isReversed = signReversals(spectra);
  report.signReversals += isReversed.filter(
    (state, time) => time > 0 && state !== isReversed[time - 1],
  ).length;
  reverseSigns(spectra, isReversed);
  const factor = sharpFactor(patch, settings.echoSearch, report);
  multiplyBy(spectra.values, reciprocals(factor));
  checkpoint();
  if (settings.method === 'clean') smoothInTurn(patch, settings, report, checkpoint);
  else if (!smoothPlane(spectra, seconds, frequencies, settings))
    report.unconvergedCount += wanted.length;
  multiplyBy(spectra.values, factor);
  reverseSigns(spectra, isReversed);
}

/** Flags NaN, infinity and zero, which no data can be divided by, and puts 1 in their place. */
function flagUnusable(values: Float64Array, flags: Uint8Array): void {
  for (let at = 0; at < flags.length; at++) {
    const power = values[2 * at] ** 2 + values[2 * at + 1] ** 2;
    if (power > 0 && power < Infinity) continue;
    flags[at] = values[2 * at] = 1;
    values[2 * at + 1] = 0;
  }
}

function changeOf(before: Float64Array, { values, flags, isWanted }: FeedWork): number | null {
  let [change, power] = [0, 0];
  for (let first = 0; first < flags.length; first += isWanted.length) {
    for (let time = 0, at = 2 * first; time < isWanted.length; time++, at += 2) {
      if (flags[first + time] || !isWanted[time]) continue;
      change += (values[at] - before[at]) ** 2 + (values[at + 1] - before[at + 1]) ** 2;
      power += before[at] ** 2 + before[at + 1] ** 2;
    }
  }
  return power > 0 ? Math.sqrt(change / power) : null;
}

export function smoothFeed(work: FeedWork, checkpoint: () => void): FeedReport {
  const { values, flags, timeJd, isWanted, channels, settings } = work;
  const report: FeedReport = {
    delayNs: null,
    change: null,
    signReversals: 0,
    unconvergedCount: 0,
    sparseCount: 0,
    reflections: [],
  };
  if (!work.isLeakage) flagUnusable(values, flags);
  const before = values.slice();
  for (const [firstTime, endTime] of stretchesOf(
    timeJd,
    LONGEST_GAP * settings.timeScale || Infinity,
  )) {
    const wanted = indicesWhere(endTime - firstTime, (time) => isWanted[firstTime + time] === 1);
    const seconds = secondsFromFirst(timeJd.subarray(firstTime, endTime));
    for (const [first, end] of wanted.length > 0 ? windowRanges(channels.windowId) : []) {
      const starts = range(firstTime, endTime).map((time) => first * timeJd.length + time);
      const layout = { starts, stride: timeJd.length, length: end - first };
      const spectra = gatherSeries(values, flags, layout);
      const power =
        work.autocorrelation &&
        gatherSeries(work.autocorrelation.values, work.autocorrelation.flags, {
          starts: [first],
          stride: 1,
          length: end - first,
        });
      const autocorrelation = power?.flags.includes(0) ? power : undefined;
      const frequencies = channels.frequency.subarray(first, end);
      if (spectra.flags.includes(0))
        smoothPatch(
          { spectra, seconds, wanted, frequencies, autocorrelation },
          settings,
          report,
          checkpoint,
        );
      scatterSeries(spectra, values, flags, layout);
    }
  }
  if (!work.isLeakage) flagUnusable(values, flags);
  return { ...report, change: changeOf(before, work) };
}
