import { InputError } from '../errors.ts';
import { range } from '../numerics/indices.ts';
import { antennasWithData } from '../visibilities/axes.ts';
import { rowsPerBlock, type VisibilityDataset } from '../visibilities/dataset.ts';
import { groupByRank, membersOf } from '../visibilities/groups.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import {
  type FlagTable,
  flagTableOf,
  type TableType,
  valuesPerEntry,
  waterfallHeader,
} from './flag-table.ts';
import { nightOf } from './tiles.ts';

/**
 * A dataset's flags as a table, read on demand. A waterfall's or an antenna's flag is set only
 * where every sample that it stands for is flagged, so applying the table never adds a flag.
 */
export function flagTableFrom(dataset: VisibilityDataset, type: TableType): FlagTable {
  const { metadata } = dataset;
  const { antenna1, antenna2 } = metadata.rows;
  if (type === 'baseline') {
    const header = { ...waterfallHeader(metadata, metadata.rows), type, antenna1, antenna2 };
    return flagTableOf(
      header,
      (first, count) => dataset.read({ rows: range(first, first + count) }).flags,
    );
  }
  const night = nightOf(metadata, () => false);
  const rowsByTime = groupByRank(night.timeOfRow, night.timeJd.length);
  const header = { ...waterfallHeader(metadata, night), type };
  const feeds = [...new Set(metadata.polarizations.join(''))];
  if (type === 'antenna') {
    if (feeds.includes('p'))
      throw new InputError(
        'Flags by antenna need feeds, and these data are pseudo-Stokes. Choose another type.',
      );
    header.antennas = Int32Array.from(antennasWithData(metadata.rows));
    header.polarizations = feeds.map((feed) => [(feed + feed) as Polarization]);
  }
  const antennaPlaces = new Map(
    Array.from(header.antennas ?? [], (number, place) => [number, place]),
  );
  const [channelCount, depth] = [metadata.channels.frequency.length, header.polarizations.length];

  /** Where a row's polarization goes: the first channel's place, once for each end. */
  function targetsOf(row: number, polarization: number, entry: number, count: number): number[] {
    if (type === 'waterfall') return [entry * channelCount * depth + polarization];
    return [antenna1[row], antenna2[row]].map((antenna, end) => {
      const feed = feeds.indexOf(metadata.polarizations[polarization][end]);
      return ((antennaPlaces.get(antenna) ?? 0) * channelCount * count + entry) * depth + feed;
    });
  }

  return flagTableOf(header, (first, count) => {
    const collapsed = new Uint8Array(count * valuesPerEntry(header)).fill(1);
    const stride = type === 'waterfall' ? depth : count * depth;
    const step = rowsPerBlock(night.samplesPerRow);
    const wanted = Int32Array.from(
      [...range(first, first + count)].flatMap((time) => [...membersOf(rowsByTime, time)]),
    );
    for (let start = 0; start < wanted.length; start += step) {
      const rows = wanted.slice(start, start + step);
      const { flags, polarizationCount } = dataset.read({ rows });
      rows.forEach((row, place) => {
        for (let polarization = 0; polarization < polarizationCount; polarization++) {
          for (const target of targetsOf(row, polarization, night.timeOfRow[row] - first, count)) {
            for (let channel = 0; channel < channelCount; channel++) {
              if (!flags[(place * channelCount + channel) * polarizationCount + polarization])
                collapsed[target + channel * stride] = 0;
            }
          }
        }
      });
    }
    return collapsed;
  });
}
