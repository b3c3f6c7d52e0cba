import { SECONDS_PER_DAY } from '../../../science/constants.ts';
import { InputError } from '../../../science/errors.ts';
import { gather, type Indices, range } from '../../../science/numerics/indices.ts';
import { blankSpectrum, type Spectrum, type Strip } from './strip.ts';
import type { Track } from './track.ts';

export const OPERATIONS = ['second', 'difference', 'ratio'] as const;
export type Operation = (typeof OPERATIONS)[number];

const TURN = 2 * Math.PI;

/** Centres this close, in widths of a sample, are the same time or channel. */
const SAME = 0.1;

/** The place of the candidate nearest to each value, or −1 if it is out of reach. */
function matches(
  values: Float64Array,
  candidates: Float64Array,
  reachOf: (place: number) => number,
  period = Infinity,
): Indices {
  const order = range(0, candidates.length).sort((a, b) => candidates[a] - candidates[b]);
  return Int32Array.from(values, (value, place) => {
    const distance = (candidate: number): number => {
      const apart = Math.abs(candidates[candidate] - value);
      return Math.min(apart, Math.abs(period - apart));
    };
    let [low, high] = [0, order.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (candidates[order[middle]] < value) low = middle + 1;
      else high = middle;
    }
    const [below, above] = [
      order[(low + order.length - 1) % order.length],
      order[low % order.length],
    ];
    const nearest = distance(below) < distance(above) ? below : above;
    return distance(nearest) <= reachOf(place) ? nearest : -1;
  });
}

function matchTimes(first: Track, second: Track, by: 'time' | 'lst'): Indices {
  const { integrationTime } = first.dataset.metadata.rows;
  const days = (time: number): number =>
    integrationTime[first.rows[time]] / SECONDS_PER_DAY ||
    first.times.high[time] - first.times.low[time];
  if (by === 'time')
    return matches(first.times.centre, second.times.centre, (time) => SAME * days(time));
  const [ours, theirs] = [first, second].map(({ dataset, rows }) =>
    gather(dataset.metadata.rows.lst, rows),
  );
  // A sidereal day is 0.3 % short of a solar one, so half an integration is a little more in LST.
  return matches(ours, theirs, (time) => 0.502 * TURN * days(time), TURN);
}

function combine(
  first: Spectrum,
  second: Spectrum | undefined,
  channels: Indices,
  operation: Operation,
  result: Spectrum,
): void {
  for (let at = 0; at < channels.length; at++) {
    const other = channels[at];
    if (!second || other < 0) {
      result.data[2 * at] = result.data[2 * at + 1] = result.sampleCounts[at] = NaN;
      result.flags[at] = 0;
      continue;
    }
    const a = first.data[2 * at];
    const b = first.data[2 * at + 1];
    const c = second.data[2 * other];
    const d = second.data[2 * other + 1];
    let real = c;
    let imaginary = d;
    if (operation === 'difference') {
      real = a - c;
      imaginary = b - d;
    } else if (operation === 'ratio') {
      real = (a * c + b * d) / (c * c + d * d);
      imaginary = (b * c - a * d) / (c * c + d * d);
    }
    const isAlone = operation === 'second';
    result.data[2 * at] = real;
    result.data[2 * at + 1] = imaginary;
    result.flags[at] = Number.isFinite(real + imaginary)
      ? second.flags[other] | (isAlone ? 0 : first.flags[at])
      : 1;
    result.sampleCounts[at] = Math.min(
      second.sampleCounts[other],
      isAlone ? Infinity : first.sampleCounts[at],
    );
  }
}

/**
 * The second, first − second or first / second, on the first's times and channels. A sample is
 * flagged if either is. Where the second has none, it is NaN and not flagged.
 */
export function comparedStrip(
  first: Strip,
  second: Strip,
  operation: Operation,
  by: 'time' | 'lst',
): Strip {
  const { centre, low, high } = first.across;
  const channels = matches(centre, second.across.centre, (at) => SAME * (high[at] - low[at]));
  const partners = matchTimes(first.track, second.track, by);
  if (channels.every((place) => place < 0)) {
    throw new InputError(
      'The two datasets have no channel in common. Average them to the same channels first.',
    );
  }
  if (partners.every((place) => place < 0)) {
    throw new InputError(
      by === 'time'
        ? 'The two datasets have no time in common on this baseline. To compare nights, match them by LST.'
        : 'The two datasets have no LST in common on this baseline.',
    );
  }
  return {
    ...first,
    *spectra(times, request) {
      const wanted = gather(partners, times);
      const present = wanted.filter((time) => time >= 0);
      const others = second.spectra(present, request)[Symbol.iterator]();
      const result = blankSpectrum(channels.length);
      let place = 0;
      for (const spectrum of first.spectra(times, request)) {
        const other = wanted[place++] < 0 ? undefined : (others.next().value as Spectrum);
        combine(spectrum, other, channels, operation, result);
        yield result;
      }
    },
  };
}
