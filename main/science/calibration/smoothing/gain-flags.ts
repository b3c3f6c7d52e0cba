import {
  type FlagHeader,
  type FlagTable,
  flagTableOf,
  valuesPerEntry,
} from '../../flagging/flag-table.ts';
import type { Marker } from '../../flagging/rules.ts';
import { asVisibilityMetadata } from '../../gains/as-visibilities.ts';
import { type GainDataset, resolveGainRequest } from '../../gains/dataset.ts';
import type { GainMetadata } from '../../gains/metadata.ts';
import { antennasWithData, baselineAxis, timeAxis } from '../../visibilities/axes.ts';
import { resolveRequest, rowsPerBlock } from '../../visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../visibilities/metadata.ts';
import type { Polarization } from '../../visibilities/polarization.ts';

/** Gains as autocorrelations, with rows [antenna][time], so that flags for data apply to them. */
export function asAutocorrelations(gains: GainMetadata): VisibilityMetadata {
  const { timeJd, lst, integrationTime } = gains.times;
  const count = gains.antennas.length * timeJd.length;
  const antennas = new Int32Array(count).map(
    (_, row) => gains.antennas[Math.floor(row / timeJd.length)],
  );
  const repeated = (column: Float64Array): Float64Array =>
    new Float64Array(count).map((_, row) => column[row % column.length]);
  return asVisibilityMetadata(gains, {
    antenna1: antennas,
    antenna2: antennas,
    timeJd: repeated(timeJd),
    lst: repeated(lst),
    integrationTime: repeated(integrationTime),
  });
}

/** @param markers of the rows in `described`, which is from {@link asAutocorrelations} */
export function withGainMarkers(
  gains: GainDataset,
  described: VisibilityMetadata,
  markers: Marker[],
): GainDataset {
  const { metadata } = gains;
  const read: GainDataset['read'] = (request) => {
    const { antennas, channels, times, jones, channelCount, timeCount, jonesCount } =
      resolveGainRequest(metadata, request);
    const block = gains.read(request);
    antennas.forEach((antenna, place) => {
      const rows = times.map((time) => antenna * metadata.times.timeJd.length + time);
      const marked = new Uint8Array(timeCount * channelCount * jonesCount);
      for (const mark of markers)
        mark(resolveRequest(described, { rows, channels, polarizations: jones }), marked);
      for (let at = marked.indexOf(1); at >= 0; at = marked.indexOf(1, at + 1)) {
        const pixel = Math.floor(at / jonesCount);
        const [time, channel] = [Math.floor(pixel / channelCount), pixel % channelCount];
        block.flags[
          ((place * channelCount + channel) * timeCount + time) * jonesCount + (at % jonesCount)
        ] = 1;
      }
    });
    return block;
  };
  return { metadata, read, close: () => gains.close() };
}

/** Visits the flags, [channel][polarization], of every row of a baseline table. */
function forEachRow(
  table: FlagTable,
  visit: (row: number, flags: Uint8Array) => void,
  checkpoint: () => void,
): void {
  const [count, width] = [table.header.timeJd.length, valuesPerEntry(table.header)];
  for (let first = 0, step = rowsPerBlock(width); first < count; first += step) {
    checkpoint();
    const flags = table.readFlags(first, Math.min(step, count - first));
    for (let at = 0; at < flags.length; at += width)
      visit(first + at / width, flags.subarray(at, at + width));
  }
}

const feedsOf = (polarizations: Polarization[], end: number, all: string[]): string[] =>
  polarizations.flatMap((name) => (name[0] === 'p' ? all : [name[end]]));

/**
 * Flags by antenna from flags by baseline. A flagged visibility flags the feeds at both its ends,
 * unless its baseline is flagged throughout, which speaks of one bad antenna and not of the other.
 * A feed whose baselines are all flagged throughout is flagged throughout.
 */
export function flagsOnBothAntennas(
  table: FlagTable,
  feeds: string[],
  checkpoint: () => void,
): FlagTable {
  const {
    antenna1 = new Int32Array(),
    antenna2 = antenna1,
    polarizations,
    channels,
  } = table.header;
  const [baselines, times] = [baselineAxis({ antenna1, antenna2 }), timeAxis(table.header)];
  const antennas = antennasWithData({ antenna1, antenna2 });
  const placeOf = new Map(antennas.map((number, place) => [number, place]));
  const [depth, channelCount] = [polarizations.length, channels.frequency.length];
  const feedPlaces = [0, 1].map((end) =>
    polarizations.map((names) =>
      feedsOf(names, end, feeds)
        .map((feed) => feeds.indexOf(feed))
        .filter((place) => place >= 0),
    ),
  );
  const feedsAt = (row: number, polarization: number): number[] =>
    [antenna1[row], antenna2[row]].flatMap((number, end) =>
      feedPlaces[end][polarization].map((feed) => (placeOf.get(number) ?? 0) * feeds.length + feed),
    );
  const isAlive = new Uint8Array(baselines.values.length * depth);
  forEachRow(
    table,
    (row, flags) => {
      const first = baselines.ofRow[row] * depth;
      for (let at = 0; at < flags.length; at++) if (!flags[at]) isAlive[first + (at % depth)] = 1;
    },
    checkpoint,
  );
  // A bit for each channel: [antenna][feed][time][channel].
  const bytes = Math.ceil(channelCount / 8);
  const bits = new Uint8Array(antennas.length * feeds.length * times.values.length * bytes);
  const [hasRows, hasLiveRows] = [0, 1].map(() => new Uint8Array(antennas.length * feeds.length));
  forEachRow(
    table,
    (row, flags) => {
      for (let polarization = 0; polarization < depth; polarization++) {
        for (const feed of feedsAt(row, polarization)) {
          hasRows[feed] = 1;
          if (!isAlive[baselines.ofRow[row] * depth + polarization]) continue;
          hasLiveRows[feed] = 1;
          const first = (feed * times.values.length + times.ofRow[row]) * bytes;
          for (let channel = 0; channel < channelCount; channel++) {
            if (flags[channel * depth + polarization])
              bits[first + (channel >> 3)] |= 1 << (channel & 7);
          }
        }
      }
    },
    checkpoint,
  );
  const header: FlagHeader = {
    ...table.header,
    type: 'antenna',
    timeJd: times.values,
    lst: new Float64Array(times.values.length),
    antenna1: undefined,
    antenna2: undefined,
    antennas: Int32Array.from(antennas),
    polarizations: feeds.map((feed) => [(feed + feed) as Polarization]),
  };
  return flagTableOf(header, (first, count) => {
    const flags = new Uint8Array(count * valuesPerEntry(header));
    hasRows.forEach((isKnown, feed) => {
      const [antenna, term] = [Math.floor(feed / feeds.length), feed % feeds.length];
      for (let time = 0; isKnown && time < count; time++) {
        const from = (feed * times.values.length + first + time) * bytes;
        for (let channel = 0; channel < channelCount; channel++) {
          const flag = hasLiveRows[feed] ? (bits[from + (channel >> 3)] >> (channel & 7)) & 1 : 1;
          flags[((antenna * channelCount + channel) * count + time) * feeds.length + term] = flag;
        }
      }
    });
    return flags;
  });
}
