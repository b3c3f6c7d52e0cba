import {
  extent,
  gather,
  type Indices,
  isConsecutive,
  range,
  runsOf,
} from '../../science/numerics/indices.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import {
  allocateBlock,
  type BlockRequest,
  type BlockShape,
  copySamples,
  type Precision,
  type ReadHints,
  resolveRequest,
  rowsPerBlock,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { FileProbe } from '../files/access.ts';
import { describeShape, Hdf5File, isHdf5, type NumericType, withHdf5 } from '../hdf5/file.ts';
import { remembered } from '../hdf5/remembered-headers.ts';
import { readHeader } from './read-header.ts';
import { rowsOfBaselines } from './rows.ts';
import { requireShape } from './shapes.ts';

export function isUvh5(probe: FileProbe): boolean {
  const look = (): boolean => withHdf5(probe.path, 'read', (file) => file.has('Data/visdata'));
  return isHdf5(probe) && remembered(probe.path, 'is UVH5', look);
}

interface Storage extends BlockShape, ReadHints {
  /** Before version 1.0, a spectral-window axis of length one follows the rows. */
  hasWindowAxis: boolean;
  type: NumericType;
}

function describeStorage(file: Hdf5File): Storage {
  const { shape, elementType: type } = file.describe('Data/visdata');
  const hasWindowAxis = shape?.length === 4 && shape[1] === 1;
  if (!shape || (shape.length !== 3 && !hasWindowAxis) || shape.includes(0)) {
    throw file.fault(
      'Data/visdata',
      `expected rows × channels × polarizations, found ${describeShape(shape)}.`,
    );
  }
  if (type !== 'complex64' && type !== 'complex128' && type !== 'complexInt32') {
    throw file.fault('Data/visdata', `expected complex numbers, found values of type ${type}.`);
  }
  requireShape(file, 'Data/flags', 'the same as Data/visdata', shape);
  requireShape(file, 'Data/nsamples', 'the same as Data/visdata', shape);
  const [channelCount, polarizationCount] = shape.slice(-2);
  return { rowCount: shape[0], channelCount, polarizationCount, hasWindowAxis, type };
}

/** Fills rows of `block`, from `targetRow` on, with the box of the file that starts at `corner`. */
function readBox(
  file: Hdf5File,
  storage: Storage,
  corner: number[],
  rowCount: number,
  block: VisibilityBlock,
  targetRow: number,
): void {
  const slab = {
    start: [...corner],
    count: [rowCount, block.channelCount, block.polarizationCount],
  };
  if (storage.hasWindowAxis) {
    slab.start.splice(1, 0, 0);
    slab.count.splice(1, 0, 1);
  }
  const perRow = block.channelCount * block.polarizationCount;
  const [from, to] = [targetRow * perRow, (targetRow + rowCount) * perRow];
  const data = block.data.subarray(2 * from, 2 * to);
  const stored = storage.type === 'complexInt32' ? new Int32Array(data.length) : data;
  file.readInto('Data/visdata', storage.type, stored, slab);
  if (stored !== data) data.set(stored);
  file.readInto('Data/flags', 'bool', block.flags.subarray(from, to), slab);
  if (storage.withoutCounts) return;
  file.readInto('Data/nsamples', 'float32', block.sampleCounts.subarray(from, to), slab);
}

function readBlock(
  file: Hdf5File,
  storage: Storage,
  metadata: VisibilityMetadata,
  precision: Precision,
  request?: BlockRequest,
  keptRows?: Indices,
): VisibilityBlock {
  const wanted = resolveRequest(metadata, request);
  if (keptRows) wanted.rows = gather(keptRows, wanted.rows);
  const block = storage.into ?? allocateBlock(wanted, precision);
  if (block.flags.length === 0) return block;
  const [firstChannel, lastChannel] = extent(wanted.channels);
  if (
    isConsecutive(wanted.channels) &&
    isConsecutive(wanted.polarizations) &&
    wanted.polarizationCount === storage.polarizationCount
  ) {
    for (const { start, count, offset } of runsOf(wanted.rows)) {
      readBox(file, storage, [start, firstChannel, 0], count, block, offset);
    }
    return block;
  }
  // HDF5 picks scattered samples slowly, so read the box around them and pick here.
  const channelCount = lastChannel - firstChannel + 1;
  const rowCount = Math.min(
    wanted.rowCount,
    rowsPerBlock(channelCount * storage.polarizationCount),
  );
  const box = allocateBlock({ ...storage, rowCount, channelCount }, precision);
  const channels = wanted.channels.map((channel) => channel - firstChannel);
  for (const { start, count, offset } of runsOf(wanted.rows, rowCount)) {
    readBox(file, storage, [start, firstChannel, 0], count, box, 0);
    copySamples(box, { ...wanted, rows: range(0, count), channels }, block, offset);
  }
  return block;
}

/** In rows, with what else a header holds counted as so many more. */
const weightOf = ({ rows, telescope, channels }: VisibilityMetadata): number =>
  100 + rows.timeJd.length + 8 * telescope.antennas.length + channels.frequency.length / 4;

/**
 * Reads the header now and samples on demand. Integer data come as doubles, which hold them.
 *
 * @param baselines if only these are wanted, other rows may be left out, unread
 */
export function openUvh5(path: string, baselines?: Baseline[]): VisibilityDataset {
  const file = new Hdf5File(path);
  try {
    const storage = remembered(path, 'UVH5 storage', () => describeStorage(file));
    const keptRows = baselines && rowsOfBaselines(file, storage.rowCount, baselines);
    const read = (): VisibilityMetadata => readHeader(file, storage, keptRows);
    const metadata = keptRows ? read() : remembered(path, 'UVH5 header', read, weightOf);
    const precision = storage.type === 'complex64' ? 'single' : 'double';
    return {
      metadata,
      precision,
      read: (request, hints) =>
        readBlock(file, { ...storage, ...hints }, metadata, precision, request, keptRows),
      close: () => file.close(),
    };
  } catch (error) {
    file.close();
    throw error;
  }
}
