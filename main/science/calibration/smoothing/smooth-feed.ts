import { gatherSeries, scatterSeries, type Series, type Strided } from '../../filtering/series.ts';
import { secondsFromFirst, stretchesOf } from '../../filtering/stretches.ts';
import { windowRanges } from '../../flagging/plane.ts';
import { indicesWhere, range } from '../../numerics/indices.ts';
import type { Channels } from '../../visibilities/metadata.ts';
import { type FeedReport, type Patch, type SmoothingSettings, smoothPatch } from './patch.ts';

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
  /** [channel]: the phase that the reference antenna's echoes took from every gain. */
  ripple?: Float64Array;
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

/** Σ|after − before|² and Σ|before|², over the unflagged gains of the wanted times. */
function changeOf(
  { spectra, wanted }: Patch,
  before: Float64Array,
  { starts, stride }: Strided,
): [number, number] {
  const { values, flags, length } = spectra;
  let [change, power] = [0, 0];
  for (const time of wanted) {
    for (
      let at = time * length, from = starts[time];
      at < (time + 1) * length;
      at++, from += stride
    ) {
      if (flags[at]) continue;
      change +=
        (values[2 * at] - before[2 * from]) ** 2 + (values[2 * at + 1] - before[2 * from + 1]) ** 2;
      power += before[2 * from] ** 2 + before[2 * from + 1] ** 2;
    }
  }
  return [change, power];
}

function autocorrelationIn(
  { autocorrelation }: FeedWork,
  first: number,
  end: number,
): Series | undefined {
  const flags = autocorrelation?.flags.subarray(first, end);
  if (!autocorrelation || !flags?.includes(0)) return undefined;
  return {
    values: autocorrelation.values.subarray(2 * first, 2 * end),
    flags,
    length: end - first,
  };
}

export function smoothFeed(work: FeedWork, checkpoint: () => void): FeedReport {
  const { values, flags, timeJd, isWanted, channels, settings } = work;
  const report: FeedReport = {
    delayNs: null,
    change: null,
    edgeMisfit: 0,
    signReversals: 0,
    unconvergedCount: 0,
    sparseCount: 0,
    reflections: [],
  };
  if (!work.isLeakage) flagUnusable(values, flags);
  let [change, power] = [0, 0];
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
      const frequencies = channels.frequency.subarray(first, end);
      const patch = {
        spectra,
        seconds,
        wanted,
        frequencies,
        autocorrelation: autocorrelationIn(work, first, end),
        ripple: work.ripple?.subarray(2 * first, 2 * end),
      };
      if (spectra.flags.includes(0)) smoothPatch(patch, settings, report, checkpoint);
      const sums = changeOf(patch, values, layout);
      [change, power] = [change + sums[0], power + sums[1]];
      scatterSeries(spectra, values, flags, layout);
    }
  }
  if (!work.isLeakage) flagUnusable(values, flags);
  return { ...report, change: power > 0 ? Math.sqrt(change / power) : null };
}
