import { gatherSeries, scatterSeries, type Series } from '../../filtering/series.ts';
import { secondsFromFirst, stretchesOf } from '../../filtering/stretches.ts';
import { windowRanges } from '../../flagging/plane.ts';
import { indicesWhere, range } from '../../numerics/indices.ts';
import type { Channels } from '../../visibilities/metadata.ts';
import { signReversals } from './mean-spectrum.ts';
import { type FeedReport, type SmoothingSettings, smoothPatch } from './patch.ts';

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

/** Times further apart than this many time scales are smoothed apart. */
const LONGEST_GAP = 4;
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
