import type { GainBlock, GainDataset } from '../../science/gains/dataset.ts';
import { type Corner, gainsFromPieces } from '../../science/gains/pieces.ts';
import { FitsFile, type Hdu, peekHeader } from '../fits/file.ts';
import { readImage } from '../fits/image.ts';
import { acceptGainMetadata, type GainReader } from '../gain-reader.ts';
import type { ReaderContext } from '../visibility-reader.ts';
import { type Layout, readLayout } from './layout.ts';
import { readMetadata } from './read-header.ts';

/** [antenna][channel][time][Jones term][array] */
function readBox(hdu: Hdu, [antenna, channel, time]: Corner, piece: GainBlock): Float64Array {
  const { antennaCount, channelCount, timeCount, jonesCount } = piece;
  const count = [hdu.axes[0], jonesCount, timeCount, channelCount, antennaCount];
  return readImage(hdu, { start: [0, 0, time, channel, antenna], count });
}

/** A delay is flagged only where every channel is. */
function fillDelayFlags(hdu: Hdu, [antenna, , time]: Corner, piece: GainBlock): void {
  const [arrayCount, , , channelCount] = hdu.axes;
  const perAntenna = piece.timeCount * piece.jonesCount;
  piece.flags.fill(1);
  for (let place = 0; place < piece.antennaCount; place++) {
    const stored = readBox(hdu, [antenna + place, 0, time], {
      ...piece,
      antennaCount: 1,
      channelCount,
    });
    for (let index = 0; index < channelCount * perAntenna; index++) {
      if (stored[index * arrayCount] === 0)
        piece.flags[place * perAntenna + (index % perAntenna)] = 0;
    }
  }
}

function fillPiece(layout: Layout, corner: Corner, piece: GainBlock): void {
  const { values, flags, quality, totalQuality } = piece;
  const stored = readBox(layout.primary, corner, piece);
  const [arrayCount] = layout.primary.axes;
  for (let index = 0, at = 0; index < flags.length; index++, at += arrayCount) {
    if (layout.solution === 'gain') {
      values[2 * index] = stored[at];
      values[2 * index + 1] = stored[at + 1];
      flags[index] = Number(stored[at + 2] !== 0);
    } else {
      values[index] = stored[at];
    }
    if (quality) quality[index] = stored[at + arrayCount - 1];
  }
  if (layout.flags) fillDelayFlags(layout.flags, corner, piece);
  if (layout.totalQuality) {
    const count = [piece.jonesCount, piece.timeCount, piece.channelCount];
    totalQuality?.set(readImage(layout.totalQuality, { start: [0, corner[2], corner[1]], count }));
  }
}

/** Reads the metadata now and solutions on demand. */
function openCalfits(path: string, { warn }: ReaderContext = {}): GainDataset {
  const file = new FitsFile(path);
  try {
    const layout = readLayout(file.primary);
    const metadata = readMetadata(layout, (message) => warn?.(`${path}: ${message}`));
    return gainsFromPieces(
      acceptGainMetadata(metadata, { file: path, part: 'ANTENNAS, column "ANTARR"' }),
      (corner, piece) => fillPiece(layout, corner, piece),
      () => file.close(),
    );
  } catch (error) {
    file.close();
    throw error;
  }
}

export const calfitsReader: GainReader = {
  format: 'calfits',
  recognises(probe) {
    const header = peekHeader(probe);
    return header?.has('CALTYPE') === true || header?.get('CTYPE2') === 'JONES';
  },
  open: ([path], context) => openCalfits(path, context),
};
