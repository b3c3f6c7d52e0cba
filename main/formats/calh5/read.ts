import type { GainBlock, GainDataset, GainShape } from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { type Corner, gainsFromPieces } from '../../science/gains/pieces.ts';
import { acceptGainMetadata, type GainReader } from '../gain-reader.ts';
import { describeShape, Hdf5File, isHdf5, withHdf5 } from '../hdf5/file.ts';
import { requireShape } from '../uvh5/shapes.ts';
import { readChoice, readHeader } from './read-header.ts';
import { slabsOf, VALUES } from './storage.ts';

function readShape(file: Hdf5File, solution: GainMetadata['solution']): GainShape {
  const { path } = VALUES[solution];
  const { shape, elementType } = file.describe(path);
  if (shape?.length !== 4 || shape.includes(0)) {
    throw file.fault(
      path,
      `expected antennas × channels × times × Jones terms, found ${describeShape(shape)}.`,
    );
  }
  if (!(solution === 'gain' ? /^complex\d/ : /^(float|u?int)/).test(elementType)) {
    const expected = solution === 'gain' ? 'complex' : 'real';
    throw file.fault(path, `expected ${expected} numbers, found values of type ${elementType}.`);
  }
  requireShape(file, 'Data/flags', `the same as ${path}`, shape);
  if (file.hasValue('Data/qualities'))
    requireShape(file, 'Data/qualities', `the same as ${path}`, shape);
  if (file.hasValue('Data/total_qualities')) {
    requireShape(file, 'Data/total_qualities', 'channels × times × Jones terms', shape.slice(1));
  }
  const [antennaCount, channelCount, timeCount, jonesCount] = shape;
  return { antennaCount, channelCount, timeCount, jonesCount };
}

/** Reads the metadata now and solutions on demand. */
function openCalh5(path: string): GainDataset {
  const file = new Hdf5File(path);
  try {
    const solution = readChoice(file, 'cal_type', ['gain', 'delay']);
    const metadata = readHeader(file, solution, readShape(file, solution));
    const fill = (corner: Corner, piece: GainBlock): void => {
      const { slab, totalSlab } = slabsOf(corner, piece);
      file.readInto(VALUES[solution].path, VALUES[solution].type, piece.values, slab);
      file.readInto('Data/flags', 'bool', piece.flags, slab);
      if (piece.quality) file.readInto('Data/qualities', 'float64', piece.quality, slab);
      if (piece.totalQuality)
        file.readInto('Data/total_qualities', 'float64', piece.totalQuality, totalSlab);
    };
    const accepted = acceptGainMetadata(metadata, { file: path, part: 'Header/ant_array' });
    return gainsFromPieces(accepted, fill, () => file.close());
  } catch (error) {
    file.close();
    throw error;
  }
}

export const calh5Reader: GainReader = {
  format: 'calh5',
  recognises: (probe) =>
    isHdf5(probe) && withHdf5(probe.path, 'read', (file) => file.has('Header/cal_type')),
  open: ([path]) => openCalh5(path),
};
