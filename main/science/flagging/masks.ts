import { isoFromJd, isUsableJd, TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { SECONDS_PER_DAY } from '../constants.ts';
import { InputError } from '../errors.ts';
import { firstPassing } from '../numerics/bisection.ts';
import { extent } from '../numerics/indices.ts';
import { baselineKey } from '../visibilities/axes.ts';
import type { Channels, VisibilityMetadata } from '../visibilities/metadata.ts';
import { type Polarization, reversedPolarization } from '../visibilities/polarization.ts';
import { type FlagHeader, type FlagTable, valuesPerEntry } from './flag-table.ts';
import type { Marker } from './rules.ts';

// A mask is matched to data by time, frequency, antenna number and polarization, never by index.

/** The mask's channels that overlap each channel of the data by more than a sliver. */
function matchChannels(data: Channels, mask: Channels): number[][] {
  const order = [...mask.frequency.keys()].sort((a, b) => mask.frequency[a] - mask.frequency[b]);
  const widest = extent(mask.width)[1];
  return Array.from(data.frequency, (frequency, channel) => {
    if (mask.frequency[channel] === frequency) return [channel];
    const reach = (data.width[channel] + widest) / 2;
    const [first, end] = [frequency - reach, frequency + reach].map((edge) =>
      firstPassing(order.length, (place) => mask.frequency[order[place]] >= edge),
    );
    return order.slice(first, end).filter((other) => {
      const [own, theirs] = [data.width[channel], mask.width[other]];
      return (
        (own + theirs) / 2 - Math.abs(frequency - mask.frequency[other]) >
        0.1 * Math.min(own, theirs)
      );
    });
  });
}

/** The places on the mask's polarization axis that concern a correlation, or one end of it. */
function matchPolarization(
  { type, polarizations }: FlagHeader,
  polarization: Polarization,
  end: number,
): number[] {
  if (type === 'waterfall' && polarizations.length === 1) return [0];
  const concerns = (other: Polarization): boolean => {
    if (other === polarization && type !== 'antenna') return true;
    if (polarization[0] === 'p') return other[0] !== 'p';
    return type === 'antenna' && other[0] === polarization[end];
  };
  return [...polarizations.keys()].filter((place) => polarizations[place].some(concerns));
}

/** Finds the entries at a row's time: the one at that instant, or else those that its integration touches. */
function entryFinder(
  header: FlagHeader,
): (baseline: number, jd: number, seconds: number) => number[] {
  const { timeJd, antenna1, antenna2 } = header;
  const lists = new Map<number, number[]>();
  for (const entry of timeJd.keys()) {
    const key = antenna1 && antenna2 ? baselineKey(antenna1[entry], antenna2[entry]) : 0;
    if (!lists.get(key)?.push(entry)) lists.set(key, [entry]);
  }
  for (const list of lists.values()) list.sort((a, b) => timeJd[a] - timeJd[b]);
  return (baseline, jd, seconds) => {
    const list = lists.get(antenna1 ? baseline : 0) ?? [];
    const from = (edge: number): number =>
      firstPassing(list.length, (place) => timeJd[list[place]] >= edge);
    const within = (reach: number): number[] => list.slice(from(jd - reach), from(jd + reach));
    const exact = within(TIME_TOLERANCE_DAYS);
    return exact.length > 0 ? exact : within((0.7 * seconds) / SECONDS_PER_DAY);
  };
}

const VALUES_PER_PAGE = 2 ** 16;
const PAGES_KEPT = 64;

/** One entry's flags for one antenna: `flags[start + channel × stride + polarization]`. */
interface Line {
  flags: Uint8Array;
  start: number;
  stride: number;
}

/** Reads the table a page at a time, and keeps only the latest pages. */
function lineReader(table: FlagTable): (entry: number, antenna: number) => Line {
  const { type, timeJd, channels, polarizations } = table.header;
  const perPage = Math.ceil(VALUES_PER_PAGE / valuesPerEntry(table.header));
  const [channelCount, depth] = [channels.frequency.length, polarizations.length];
  const pages = new Map<number, Uint8Array>();
  return (entry, antenna) => {
    const first = entry - (entry % perPage);
    const count = Math.min(perPage, timeJd.length - first);
    let flags = pages.get(first);
    if (!flags) {
      if (pages.size === PAGES_KEPT) pages.clear();
      pages.set(first, (flags = table.readFlags(first, count)));
    }
    if (type !== 'antenna')
      return { flags, start: (entry - first) * channelCount * depth, stride: depth };
    return {
      flags,
      start: (antenna * channelCount * count + entry - first) * depth,
      stride: count * depth,
    };
  };
}

function describeCoverage(timeJd: Float64Array, { frequency }: Channels): string {
  const [start, end] = extent(timeJd).map((jd) =>
    isUsableJd(jd) ? isoFromJd(jd).slice(0, 19) : `JD ${jd}`,
  );
  const [low, high] = extent(frequency).map((hertz) => (hertz / 1e6).toFixed(2));
  return `${start} to ${end} at ${low} to ${high} MHz`;
}

/** @param name the mask's file, for messages */
export function maskMarker(metadata: VisibilityMetadata, table: FlagTable, name: string): Marker {
  const { header } = table;
  const { antenna1, antenna2, timeJd, integrationTime } = metadata.rows;
  if (header.mode === 'metric') {
    throw new InputError('expected flags, found a metric that has not been thresholded.', {
      file: name,
    });
  }
  const channelsOf = matchChannels(metadata.channels, header.channels);
  const find = entryFinder(header);
  const entriesOf = (row: number, first: number, second: number): number[] =>
    find(baselineKey(first, second), timeJd[row], integrationTime[row]);
  const isCovered = (_: number, row: number): boolean =>
    entriesOf(row, antenna1[row], antenna2[row]).length +
      entriesOf(row, antenna2[row], antenna1[row]).length >
    0;
  if (!channelsOf.some((matches) => matches.length > 0) || !timeJd.some(isCovered)) {
    const [wanted, found] = [
      describeCoverage(timeJd, metadata.channels),
      describeCoverage(header.timeJd, header.channels),
    ];
    throw new InputError(
      `expected flags for the data's baselines, from ${wanted}; found none among those from ${found}.`,
      { file: name },
    );
  }
  const lineAt = lineReader(table);
  const antennaPlaces = new Map(
    Array.from(header.antennas ?? [], (number, place) => [number, place]),
  );
  const [first, second, reversed] = [0, 1, 2].map((way) =>
    metadata.polarizations.map((own) =>
      matchPolarization(header, way === 2 ? reversedPolarization(own) : own, way),
    ),
  );

  function linesOf(row: number): [Line, number[][]][] {
    const ends = [antenna1[row], antenna2[row]];
    const entries = entriesOf(row, ends[0], ends[1]);
    if (header.type === 'antenna') {
      return [first, second].flatMap((matches, end) => {
        const place = antennaPlaces.get(ends[end]);
        return place === undefined
          ? []
          : entries.map((entry): [Line, number[][]] => [lineAt(entry, place), matches]);
      });
    }
    if (entries.length > 0) return entries.map((entry) => [lineAt(entry, 0), first]);
    return entriesOf(row, ends[1], ends[0]).map((entry) => [lineAt(entry, 0), reversed]);
  }

  return ({ rows, channels, polarizations, channelCount, polarizationCount }, flags) => {
    // Pairs of a place in the request and a channel of the mask.
    const places = Int32Array.from(
      [...channels].flatMap((channel, place) =>
        channelsOf[channel].map(() => place * polarizationCount),
      ),
    );
    const sources = Int32Array.from([...channels].flatMap((channel) => channelsOf[channel]));
    rows.forEach((row, rowPlace) => {
      for (const [{ flags: mask, start, stride }, matches] of linesOf(row)) {
        polarizations.forEach((polarization, offset) => {
          const to = rowPlace * channelCount * polarizationCount + offset;
          for (const match of matches[polarization]) {
            for (let pair = 0; pair < places.length; pair++) {
              if (mask[start + sources[pair] * stride + match]) flags[to + places[pair]] = 1;
            }
          }
        });
      }
    });
  };
}
