import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import { SECONDS_PER_DAY } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import type { SolutionTimes } from '../../gains/metadata.ts';
import { timesOver } from '../../gains/times.ts';
import { type Indices, range } from '../../numerics/indices.ts';
import type { Channels } from '../../visibilities/metadata.ts';
import { cadenceOf } from '../model/times.ts';

/** The interval of each channel. None spans two spectral windows, and a `length` of 0 is a whole one. */
export function channelIntervals({ windowId }: Channels, length: number): Indices {
  let [interval, filled] = [-1, 0];
  return windowId.map((window, channel) => {
    if (window !== windowId[channel - 1] || filled === length)
      [interval, filled] = [interval + 1, 0];
    filled++;
    return interval;
  });
}

export interface TimeIntervals {
  times: SolutionTimes;
  ofIntegration: Indices;
}

/** Intervals with no data may be kept, up to this many for each that has some. */
const MOST_EMPTY = 100;

/**
 * Intervals of a whole number of integrations, on one grid from the first.
 *
 * @param seconds by default each integration by itself, and 0 for all together
 * @param mustBeEven keeps the intervals without data, and leaves out the ranges of several
 */
export function timeIntervals(
  { timeJd, lst, integrationTime }: SolutionTimes,
  seconds: number | undefined,
  mustBeEven: boolean,
  longitude: number,
  table: EarthOrientationTable,
): TimeIntervals {
  const own = { timeJd, lst, integrationTime };
  if (seconds === undefined) return { times: own, ofIntegration: range(0, timeJd.length) };
  const cadence = cadenceOf(own);
  const start = timeJd[0] - cadence / 2 / SECONDS_PER_DAY;
  const span = (timeJd[timeJd.length - 1] - timeJd[0]) * SECONDS_PER_DAY + cadence;
  const length =
    seconds === 0 ? span : Math.min(span, cadence * Math.max(1, Math.round(seconds / cadence)));
  const days = length / SECONDS_PER_DAY;
  const cells = Array.from(timeJd, (jd) => Math.floor((jd - start) / days));
  const filled = [...new Set(cells)];
  const cellCount = cells[cells.length - 1] + 1;
  if (mustBeEven && cellCount > MOST_EMPTY * filled.length) {
    throw new InputError(
      'calfits holds only evenly spaced times, and these are mostly gaps. Write calh5.',
    );
  }
  const kept = mustBeEven ? [...range(0, cellCount)] : filled;
  const places = new Map(kept.map((cell, place) => [cell, place]));
  const ends = Float64Array.from(
    kept.flatMap((cell) => [start + cell * days, start + (cell + 1) * days]),
  );
  const times = timesOver(ends, new Float64Array(kept.length).fill(length), longitude, table);
  return {
    times:
      mustBeEven && kept.length > 1 ? { ...times, rangeJd: undefined, lstRange: undefined } : times,
    ofIntegration: Int32Array.from(cells, (cell) => places.get(cell) ?? 0),
  };
}
