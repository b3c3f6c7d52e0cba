import { isoFromJd, TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { SECONDS_PER_DAY } from '../constants.ts';
import { InputError } from '../errors.ts';
import { firstPassing } from '../numerics/bisection.ts';
import { extent, type Indices, range } from '../numerics/indices.ts';
import { type FeedName, xOrientationOf } from '../telescopes/telescope.ts';
import { FREQUENCY_TOLERANCE } from '../visibilities/axes.ts';
import type { Channels, VisibilityMetadata } from '../visibilities/metadata.ts';
import type { GainMetadata, SolutionTimes } from './metadata.ts';

/** Finds the place of the value nearest to a given one. */
function nearestFinder(values: Float64Array): (value: number) => number {
  const order = range(0, values.length).sort((a, b) => values[a] - values[b]);
  return (value) => {
    const above = firstPassing(order.length, (place) => values[order[place]] >= value);
    const [low, high] = [order[Math.max(0, above - 1)], order[Math.min(above, order.length - 1)]];
    return value - values[low] <= values[high] - value ? low : high;
  };
}

/** The solutions' channel for each of the data's. */
export function matchChannels({ channels, wideBand }: GainMetadata, data: Channels): Indices {
  const nearest = nearestFinder(channels.frequency);
  const holds = (channel: number, hertz: number): boolean =>
    Math.abs(hertz - channels.frequency[channel]) <=
    FREQUENCY_TOLERANCE + (wideBand ? channels.width[channel] / 2 : channels.width[channel] / 1000);
  return Int32Array.from(data.frequency, (hertz, place) => {
    const candidates = wideBand ? [...channels.frequency.keys()] : [place, nearest(hertz)];
    const channel = candidates.find((candidate) => holds(candidate, hertz));
    if (channel !== undefined) return channel;
    const [low, high] = extent(channels.frequency).map((end) => end / 1e6);
    throw new InputError(
      `The data have a channel at ${hertz / 1e6} MHz, and the gains (${low} to ${high} MHz) have ` +
        'none there. Select the channels that they share.',
    );
  });
}

/** The solution whose interval holds each time, or else the nearest if that is allowed. */
export function matchTimes(
  { timeJd, integrationTime, rangeJd }: SolutionTimes,
  dataJd: Float64Array,
  takesNearest: boolean,
): Indices {
  const nearest = nearestFinder(timeJd);
  const reach = (time: number): number =>
    rangeJd
      ? (rangeJd[2 * time + 1] - rangeJd[2 * time]) / 2
      : integrationTime[time] / 2 / SECONDS_PER_DAY;
  return Int32Array.from(dataJd, (jd) => {
    const holds = (centre: number, time: number): boolean =>
      Math.abs(jd - centre) <= reach(time) + TIME_TOLERANCE_DAYS;
    const near = nearest(jd);
    const time = holds(timeJd[near], near) ? near : timeJd.findIndex(holds);
    if (time >= 0 || takesNearest) return time >= 0 ? time : near;
    throw new InputError(
      `There are data at ${isoFromJd(jd)}, and the nearest solution is at ` +
        `${isoFromJd(timeJd[near])}. Select the times that they share.`,
    );
  });
}

/** What the gains call each of the data's feeds: x may point east in one and north in the other. */
export function feedRenamer(
  gains: GainMetadata,
  data: VisibilityMetadata,
): (feed: FeedName) => FeedName {
  const [ours, theirs] = [data, gains].map(({ telescope }) => xOrientationOf(telescope));
  const swapped = { x: 'y', y: 'x', r: 'r', l: 'l' } as const;
  return (feed) => (ours && theirs && ours !== theirs ? swapped[feed] : feed);
}
