import type { Warn } from '../../science/errors.ts';
import { type GainDataset, gainShapeOf } from '../../science/gains/dataset.ts';
import { piecesOf } from '../../science/gains/pieces.ts';
import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import { withRequiredFields } from '../gain-reader.ts';
import { withHdf5 } from '../hdf5/file.ts';
import { dimensionsOf, slabsOf, VALUES } from './storage.ts';
import { writeHeader } from './write-header.ts';

export function writeCalh5(
  gains: GainDataset,
  path: string,
  progress?: ProgressCallback,
  warn: Warn = () => undefined,
): void {
  const metadata = withRequiredFields(gains.metadata, warn);
  const values = VALUES[metadata.solution];
  const shape = dimensionsOf(gainShapeOf(metadata));
  withHdf5(path, 'create', (file) => {
    writeHeader(file, metadata);
    file.createGroup('Data');
    file.create(values.path, { elementType: values.type, shape });
    file.create('Data/flags', { elementType: 'bool', shape });
    if (metadata.hasQuality) file.create('Data/qualities', { elementType: 'float64', shape });
    if (metadata.hasTotalQuality) {
      file.create('Data/total_qualities', { elementType: 'float64', shape: shape.slice(1) });
    }
    for (const { corner, block } of piecesOf(gains, progress)) {
      const { slab, totalSlab } = slabsOf(corner, block);
      file.write(values.path, block.values, slab);
      file.write('Data/flags', block.flags, slab);
      if (block.quality) file.write('Data/qualities', block.quality, slab);
      if (block.totalQuality && corner[0] === 0)
        file.write('Data/total_qualities', block.totalQuality, totalSlab);
    }
  });
}
