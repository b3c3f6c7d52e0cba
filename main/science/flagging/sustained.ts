import { median, NORMAL_MAD, quantile } from '../numerics/medians.ts';
import { type Plane, stretchesWhere, timeSeries } from './plane.ts';
import { neighbourMedians } from './z-scores.ts';

// Interference that fills a median window, or is steady from one integration to the next, such as
// television. It is told from the sky by standing on sharp edges.

export interface SustainedSettings {
  /** The half-length in integrations of the median that it is measured from. Zero: no search. */
  sustainedTimes: number;
  sustainedSigma: number;
}

const NOISE_WINDOW = { halfTimes: 0, halfChannels: 8 };

/** An amplitude this many times its surroundings is not the sky. */
const TOWERING = 3.5;

/** Each channel's scatter from one integration to the next, or its neighbours' if that is more. */
function noiseLevels(plane: Plane): Float64Array {
  const { channelCount } = plane;
  const own = Float64Array.from({ length: channelCount }, (_, channel) => {
    const series = timeSeries(plane, channel);
    const steps = series.subarray(1).map((value, time) => Math.abs(value - series[time]));
    return median(steps) / NORMAL_MAD / Math.SQRT2;
  });
  const nearby = neighbourMedians(own, { timeCount: 1, channelCount }, NOISE_WINDOW);
  return own.map((level, channel) => Math.max(level, nearby[channel]));
}

/** Whether a stretch of raised samples rises and falls in one step, or towers over its level. */
function isInterference(
  series: Float64Array,
  levels: Float64Array,
  [first, end]: [number, number],
  least: number,
): boolean {
  const excess = series.slice(first, end).map((value, place) => value - levels[first + place]);
  const height = median(excess);
  if (height > (TOWERING - 1) * levels[first]) return true;
  const isStep = (inside: number, outside: number): boolean =>
    series[inside] - series[outside] > Math.max(least, (series[inside] - levels[inside]) / 2);
  const [rises, falls] = [isStep(first, first - 1), isStep(end - 1, end)];
  if (rises && falls) return true;
  const isCutOff = (first === 0 && falls) || (end === series.length && rises);
  return (
    isCutOff && excess.every((value) => Math.abs(value - height) < Math.max(least, height / 4))
  );
}

function flagPlateaus(plane: Plane, settings: SustainedSettings, flags: Uint8Array): void {
  const { timeCount, channelCount } = plane;
  const window = { halfTimes: settings.sustainedTimes, halfChannels: 0 };
  // A window that spans the plane has one median.
  const running =
    timeCount > window.halfTimes ? neighbourMedians(plane.values, plane, window) : undefined;
  noiseLevels(plane).forEach((noise, channel) => {
    const series = timeSeries(plane, channel);
    const levels = running
      ? timeSeries({ ...plane, values: running }, channel)
      : new Float64Array(timeCount).fill(median(series));
    const least = settings.sustainedSigma * noise;
    if (!(least > 0)) return;
    for (const stretch of stretchesWhere(
      timeCount,
      (time) => series[time] - levels[time] > least,
    )) {
      if (!isInterference(series, levels, stretch, least / 2)) continue;
      for (let time = stretch[0]; time < stretch[1]; time++)
        flags[time * channelCount + channel] = 1;
    }
  });
}

/** The channel after a block that towers over `spectrum[before]` and ends as sharply, if it does. */
function endOfBlock(spectrum: Float64Array, before: number): number | undefined {
  const widest = Math.min(spectrum.length, before + 2 + Math.floor(spectrum.length / 3));
  let end = before + 1;
  while (end < widest && spectrum[end] > TOWERING * spectrum[before]) end++;
  const falls = end > before + 1 && spectrum[end - 1] > TOWERING * spectrum[end];
  return falls && end < widest ? end : undefined;
}

/** Channels that are occupied most of the time, which a median in time takes for the sky. */
function flagBlocks(plane: Plane, flags: Uint8Array): void {
  const { values, channelCount } = plane;
  const spectrum = Float64Array.from({ length: channelCount }, (_, channel) =>
    quantile(timeSeries(plane, channel), 0.6),
  );
  for (let before = 0; before < channelCount; before++) {
    const end = endOfBlock(spectrum, before);
    if (end === undefined) continue;
    const floor = TOWERING * Math.max(spectrum[before], spectrum[end]);
    for (let start = 0; start < values.length; start += channelCount) {
      for (let at = start + before + 1; at < start + end; at++)
        if (values[at] > floor) flags[at] = 1;
    }
    before = end - 1;
  }
}

/** Fewer integrations than this give no level to measure from. */
const FEWEST_TIMES = 8;

/** @param amplitudes of one baseline, or their mean over many */
export function findSustained(amplitudes: Plane, settings: SustainedSettings): Uint8Array {
  const flags = new Uint8Array(amplitudes.values.length);
  if (settings.sustainedTimes === 0 || amplitudes.timeCount < FEWEST_TIMES) return flags;
  flagPlateaus(amplitudes, settings, flags);
  flagBlocks(amplitudes, flags);
  return flags;
}
