import {
  blocksOf,
  type Precision,
  type ProgressCallback,
  shapeOf,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { Hdf5File } from '../hdf5/file.ts';
import { writeHeader } from './write-header.ts';

/** Small, so that reading one baseline decompresses little else. */
const SAMPLES_PER_CHUNK = 2 ** 14;

export interface Uvh5Writer {
  /** Puts a block, with every polarization, at a row and channel. Blocks may come in any order. */
  write(block: VisibilityBlock, firstRow: number, firstChannel?: number): void;
  close(): void;
}

function createArrays(file: Hdf5File, metadata: VisibilityMetadata, precision: Precision): void {
  const { rowCount, channelCount, polarizationCount } = shapeOf(metadata);
  const shape = [rowCount, channelCount, polarizationCount];
  const chunkRows = Math.ceil(SAMPLES_PER_CHUNK / (channelCount * polarizationCount));
  const chunkShape = [Math.min(rowCount, chunkRows), channelCount, polarizationCount];
  file.createGroup('Data');
  // Noise does not compress, and a contiguous array is the quickest to read any part of.
  file.create('Data/visdata', {
    elementType: precision === 'single' ? 'complex64' : 'complex128',
    shape,
  });
  file.create('Data/flags', {
    elementType: 'bool',
    shape,
    chunkShape,
    compression: 'lzf',
    startsTrue: true,
  });
  file.create('Data/nsamples', { elementType: 'float32', shape, chunkShape, compression: 'lzf' });
}

/** Starts a file that is then written in parts. A part that is never written stays flagged. */
export function createUvh5(
  path: string,
  metadata: VisibilityMetadata,
  precision: Precision,
): Uvh5Writer {
  const file = new Hdf5File(path, 'create');
  try {
    writeHeader(file, metadata);
    createArrays(file, metadata, precision);
  } catch (error) {
    file.close();
    throw error;
  }
  return {
    write(block, firstRow, firstChannel = 0) {
      const slab = {
        start: [firstRow, firstChannel, 0],
        count: [block.rowCount, block.channelCount, block.polarizationCount],
      };
      const Stored = precision === 'single' ? Float32Array : Float64Array;
      file.write(
        'Data/visdata',
        block.data instanceof Stored ? block.data : new Stored(block.data),
        slab,
      );
      file.write('Data/flags', block.flags, slab);
      file.write('Data/nsamples', block.sampleCounts, slab);
    },
    close: () => file.close(),
  };
}

export function writeUvh5(
  dataset: VisibilityDataset,
  path: string,
  progress?: ProgressCallback,
): void {
  const writer = createUvh5(path, dataset.metadata, dataset.precision);
  try {
    for (const { firstRow, block } of blocksOf(dataset, progress)) writer.write(block, firstRow);
  } finally {
    writer.close();
  }
}
