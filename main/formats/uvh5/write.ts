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

export interface SummingUvh5Writer extends Uvh5Writer {
  /** Adds a block's visibilities to whole rows that have been written. */
  add(block: VisibilityBlock, firstRow: number): void;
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
): SummingUvh5Writer {
  const file = new Hdf5File(path, 'create');
  try {
    writeHeader(file, metadata);
    createArrays(file, metadata, precision);
  } catch (error) {
    file.close();
    throw error;
  }
  const Stored = precision === 'single' ? Float32Array : Float64Array;
  return {
    write(block, firstRow, firstChannel = 0) {
      const slab = {
        start: [firstRow, firstChannel, 0],
        count: [block.rowCount, block.channelCount, block.polarizationCount],
      };
      file.write(
        'Data/visdata',
        block.data instanceof Stored ? block.data : new Stored(block.data),
        slab,
      );
      file.write('Data/flags', block.flags, slab);
      file.write('Data/nsamples', block.sampleCounts, slab);
    },
    add({ data, rowCount, channelCount, polarizationCount }, firstRow) {
      const slab = { start: [firstRow, 0, 0], count: [rowCount, channelCount, polarizationCount] };
      const sums = new Stored(data.length);
      file.readInto(
        'Data/visdata',
        precision === 'single' ? 'complex64' : 'complex128',
        sums,
        slab,
      );
      for (let at = 0; at < sums.length; at++) sums[at] += data[at];
      file.write('Data/visdata', sums, slab);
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
