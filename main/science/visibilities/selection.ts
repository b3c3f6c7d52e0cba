import { TURN } from '../constants.ts';
import { InputError, type Warn } from '../errors.ts';
import { type Indices, indicesWhere } from '../numerics/indices.ts';
import { wrapAngle } from '../numerics/vectors.ts';

/** An index, or indices from `start` up to but not including `end`, which may be `Infinity`. */
export type Span = number | [start: number, end: number, step?: number];

/** Both ends are included. */
export type Interval = [from: number, to: number];

/** What is kept meets every condition given, and stays in its order. */
export interface Selection {
  /** Baselines between these antennas. With `antennaNames`, between those of either list. */
  antennas?: number[];
  antennaNames?: string[];
  /** Drops every baseline to these antennas. */
  excludeAntennas?: number[];
  /** In either order. Naming polarizations keeps each of them on all these baselines. */
  baselines?: [antenna1: number, antenna2: number, polarization?: string][];
  /** As in AIPY and pyuvdata: `(1,2)_3,-4,auto`. */
  antennaString?: string;
  /** Among the distinct times, in ascending order. */
  timeIndices?: Span[];
  timesJd?: number[];
  timeRangeJd?: Interval;
  lsts?: number[];
  /** It wraps if it starts later than it ends. */
  lstRange?: Interval;
  /** By id or name. */
  phaseCentres?: (number | string)[];
  channels?: Span[];
  /** The channel that holds each. */
  frequencies?: number[];
  frequencyRange?: Interval;
  windows?: number[];
  /** Any spelling that `parsePolarization` reads. */
  polarizations?: string[];
}

/** Ascending, each once. A span that runs past the end is cut there. */
export function indicesOfSpans(spans: Span[], length: number, noun: string, warn?: Warn): Indices {
  const wanted = new Uint8Array(length);
  for (const span of spans) {
    const [start, end, step = 1] = typeof span === 'number' ? [span, span + 1] : span;
    if (!Number.isInteger(start) || start < 0 || start >= length) {
      throw new InputError(`Expected ${noun}s from 0 to ${length - 1}, found ${start}.`);
    }
    if (!(end > start) || !Number.isInteger(step) || step < 1) {
      throw new InputError(`The range of ${noun}s ${start}:${end} is empty. Its end is excluded.`);
    }
    if (end > length && end < Infinity)
      warn?.(`The ${noun}s end at ${length - 1}, so ${start}:${end} stops there.`);
    for (let index = start; index < Math.min(end, length); index += step) wanted[index] = 1;
  }
  return indicesWhere(length, (index) => wanted[index] === 1);
}

export function isInLstRange(lst: number, [from, to]: Interval): boolean {
  return to - from >= TURN || wrapAngle(lst - from) <= wrapAngle(to - from);
}

const MOST_LISTED = 12;

/** The first few, for a message. */
export function listed(items: Iterable<number | string>): string {
  const all = [...items];
  const more = all.length > MOST_LISTED ? ` and ${all.length - MOST_LISTED} more` : '';
  return all.slice(0, MOST_LISTED).join(', ') + more;
}

/** Refuses a request for anything that the data lack. */
export function requirePresent<Item extends number | string>(
  wanted: Item[],
  present: Item[],
  noun: string,
): void {
  const known = new Set(present);
  const missing = wanted.filter((item) => !known.has(item));
  if (missing.length === 0) return;
  throw new InputError(`The data have no ${noun} ${listed(missing)}. They have ${listed(known)}.`);
}
