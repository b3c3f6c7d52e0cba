import { gpsFromJd } from '../../science/astrometry/time.ts';
import { InputError } from '../../science/errors.ts';
import { type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { timeAxis } from '../../science/visibilities/axes.ts';
import {
  type ProgressCallback,
  rowsPerBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { groupByRank, membersOf } from '../../science/visibilities/groups.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Card } from '../fits/write-cards.ts';
import { axisCards, writeFits, writeImage } from '../fits/writer.ts';

// Cotter's flag files (version 1.0): one for each coarse channel, with a row for each integration
// and pair of tiles, and a bit for each fine channel that stands for all polarizations.

const COARSE_WIDTH = 1.28e6;

/** The legacy correlator numbers coarse channels above this one backwards. */
const LAST_FORWARD_CHANNEL = 128;

export interface CoarseChannel {
  gpubox: number;
  /** The dataset's channels, by rising frequency. */
  channels: Indices;
}

/** Numbered among the observation's `CHANNELS` keyword, or else among those that the data hold. */
export function coarseChannelsOf({
  channels,
  keywords,
  telescope,
}: VisibilityMetadata): CoarseChannel[] {
  if (!/mwa/i.test(telescope.name)) {
    throw new InputError(
      `mwaf files are for the MWA, and these data are from ${telescope.name}. Write UVFlag (.h5) instead.`,
    );
  }
  const { frequency } = channels;
  const coarse = frequency.map((hertz) => Math.floor((hertz + 1) / COARSE_WIDTH + 0.5));
  const present = [...new Set(coarse)];
  const listed =
    typeof keywords.CHANNELS === 'string' ? keywords.CHANNELS.split(',').map(Number) : [];
  const all = (present.every((number) => listed.includes(number)) ? listed : present).toSorted(
    (a, b) => a - b,
  );
  const order = [
    ...all.filter((number) => number <= LAST_FORWARD_CHANNEL),
    ...all.filter((number) => number > LAST_FORWARD_CHANNEL).reverse(),
  ];
  return present.map((number) => ({
    gpubox: order.indexOf(number) + 1,
    channels: indicesWhere(coarse.length, (channel) => coarse[channel] === number).sort(
      (a, b) => frequency[a] - frequency[b],
    ),
  }));
}

/** Each row's place among the pairs (0, 0), (0, 1), … of the telescope's tiles, in their order. */
function pairIndices({ telescope, rows }: VisibilityMetadata): Int32Array {
  const count = telescope.antennas.length;
  const places = new Map(telescope.antennas.map(({ number }, place) => [number, place]));
  return rows.antenna1.map((number, row) => {
    const ends = [places.get(number) ?? 0, places.get(rows.antenna2[row]) ?? 0];
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return low * count - (low * (low + 1)) / 2 + high;
  });
}

/** Pairs that the dataset lacks are written as flagged. */
export function writeMwaf(
  dataset: VisibilityDataset,
  { gpubox, channels }: CoarseChannel,
  path: string,
  progress?: ProgressCallback,
): void {
  const { rows, telescope, keywords, polarizations } = dataset.metadata;
  const times = timeAxis(rows);
  const rowsByTime = groupByRank(times.ofRow, times.values.length);
  const pairs = pairIndices(dataset.metadata);
  const pairCount = (telescope.antennas.length * (telescope.antennas.length + 1)) / 2;
  const rowBytes = Math.ceil(channels.length / 8);
  const step = rowsPerBlock(channels.length * polarizations.length);
  function* scans(): Generator<Uint8Array> {
    for (const time of times.values.keys()) {
      const scan = new Uint8Array(pairCount * rowBytes).fill(0xff);
      const members = membersOf(rowsByTime, time);
      for (let start = 0; start < members.length; start += step) {
        const wanted = members.slice(start, start + step);
        const { flags } = dataset.read({ rows: wanted, channels });
        for (const row of wanted) scan.fill(0, pairs[row] * rowBytes, (pairs[row] + 1) * rowBytes);
        for (let at = 0; at < flags.length; at++) {
          if (!flags[at]) continue;
          const pixel = Math.floor(at / polarizations.length);
          const channel = pixel % channels.length;
          scan[pairs[wanted[Math.floor(pixel / channels.length)]] * rowBytes + (channel >> 3)] |=
            0x80 >> (channel & 7);
        }
      }
      yield scan;
      progress?.((time + 1) / times.values.length);
    }
  }
  const start = Math.round(gpsFromJd(times.values[0]) - rows.integrationTime[0] / 2);
  writeFits(path, (writer) => {
    writeImage(writer, {
      bitpix: 8,
      axes: [],
      cards: [
        ['VERSION', '1.0'],
        ['GPSTIME', typeof keywords.GPSTIME === 'number' ? keywords.GPSTIME : start],
        ['NCHANS', channels.length],
        ['NANTENNA', telescope.antennas.length],
        ['NSCANS', times.values.length],
        ['NPOLS', 1],
        ['GPUBOXNO', gpubox],
        ['COTVER', 'Fringeworks'],
      ],
    });
    const rowCount = pairCount * times.values.length;
    const cards: Card[] = [
      ['XTENSION', 'BINTABLE'],
      ...axisCards(8, [rowBytes, rowCount]),
      ['PCOUNT', 0],
      ['GCOUNT', 1],
      ['TFIELDS', 1],
      ['TTYPE1', 'FLAGS'],
      ['TFORM1', `${channels.length}X`],
    ];
    writer.append(cards, rowCount * rowBytes, scans());
  });
}
