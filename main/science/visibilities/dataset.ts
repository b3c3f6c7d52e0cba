import { type Indices, isConsecutive, range } from '../numerics/indices.ts';
import type { VisibilityMetadata } from './metadata.ts';

export type Precision = 'single' | 'double';

/** Real and imaginary parts, interleaved. */
export type ComplexArray = Float32Array | Float64Array;

export interface BlockShape {
  rowCount: number;
  channelCount: number;
  polarizationCount: number;
}

/** Samples, each array laid out as [row][channel][polarization]. */
export interface VisibilityBlock extends BlockShape {
  data: ComplexArray;
  /** Non-zero is bad. A flagged sample keeps its value. */
  flags: Uint8Array;
  sampleCounts: Float32Array;
}

/** Indices into a dataset's axes, in any order. An absent axis is taken whole. */
export interface BlockRequest {
  rows?: Indices;
  channels?: Indices;
  polarizations?: Indices;
}

/** @internal What a caller can do without, or has to offer. A dataset is free to ignore it. */
export interface ReadHints {
  /** The sample counts may be left at zero. */
  withoutCounts?: boolean;
  /** A block of the request's shape and the dataset's precision, to fill and return. */
  into?: VisibilityBlock;
}

/**
 * Metadata in memory, and samples on demand. A file is a dataset, and so is a selection, a
 * rephasing or an average of another dataset.
 */
export interface VisibilityDataset {
  readonly metadata: VisibilityMetadata;
  /** Which kind of array `read` puts the data in. */
  readonly precision: Precision;
  /** Returns new arrays, which the caller may change. */
  read(request?: BlockRequest, hints?: ReadHints): VisibilityBlock;
  /** Releases its files. A view closes the dataset under it. */
  close(): void;
}

/** Told the fraction done. It may throw to stop the work. */
export type ProgressCallback = (fraction: number) => void;

export function shapeOf({ rows, channels, polarizations }: VisibilityMetadata): BlockShape {
  return {
    rowCount: rows.timeJd.length,
    channelCount: channels.frequency.length,
    polarizationCount: polarizations.length,
  };
}

export function allocateBlock(shape: BlockShape, precision: Precision): VisibilityBlock {
  const { rowCount, channelCount, polarizationCount } = shape;
  const samples = rowCount * channelCount * polarizationCount;
  return {
    rowCount,
    channelCount,
    polarizationCount,
    data: precision === 'single' ? new Float32Array(2 * samples) : new Float64Array(2 * samples),
    flags: new Uint8Array(samples),
    sampleCounts: new Float32Array(samples),
  };
}

export function resolveAxis(axis: string, indices: Indices | undefined, length: number): Indices {
  if (!indices) return range(0, length);
  const outside = indices.find((index) => index < 0 || index >= length);
  if (outside === undefined) return indices;
  throw new RangeError(`Expected a ${axis} from 0 to ${length - 1}, found ${outside}.`);
}

/** Fills in a request's absent axes, checks the others, and gives the block's shape. */
export function resolveRequest(
  metadata: VisibilityMetadata,
  request: BlockRequest = {},
): Required<BlockRequest> & BlockShape {
  const whole = shapeOf(metadata);
  const rows = resolveAxis('row', request.rows, whole.rowCount);
  const channels = resolveAxis('channel', request.channels, whole.channelCount);
  const polarizations = resolveAxis('polarization', request.polarizations, whole.polarizationCount);
  return {
    rows,
    channels,
    polarizations,
    rowCount: rows.length,
    channelCount: channels.length,
    polarizationCount: polarizations.length,
  };
}

/** About 7 MB in single precision: large enough to stream well, small enough to stay in cache. */
const SAMPLES_PER_BLOCK = 2 ** 19;

export function rowsPerBlock(samplesPerRow: number): number {
  return Math.max(1, Math.floor(SAMPLES_PER_BLOCK / Math.max(1, samplesPerRow)));
}

/** Streams a dataset, or its rows from and up to, in row order, in bounded memory. */
export function* blocksOf(
  dataset: VisibilityDataset,
  progress?: ProgressCallback,
  [start, stop]: [number, number] = [0, shapeOf(dataset.metadata).rowCount],
): Generator<{ firstRow: number; block: VisibilityBlock }> {
  const { channelCount, polarizationCount } = shapeOf(dataset.metadata);
  const step = rowsPerBlock(channelCount * polarizationCount);
  for (let firstRow = start; firstRow < stop; firstRow += step) {
    const end = Math.min(firstRow + step, stop);
    yield { firstRow, block: dataset.read({ rows: range(firstRow, end) }) };
    progress?.((end - start) / (stop - start));
  }
}

/** Where each of these channels' and polarizations' samples lies within a row of `shape`. */
export function offsetsInRow(
  channels: Indices,
  polarizations: Indices,
  { polarizationCount }: BlockShape,
): Indices {
  const offsets = new Int32Array(channels.length * polarizations.length);
  let next = 0;
  for (const channel of channels) {
    for (const polarization of polarizations)
      offsets[next++] = channel * polarizationCount + polarization;
  }
  return offsets;
}

/** Copies `count` adjacent samples. */
export function copyRun(
  source: VisibilityBlock,
  from: number,
  target: VisibilityBlock,
  to: number,
  count: number,
): void {
  target.data.set(source.data.subarray(2 * from, 2 * (from + count)), 2 * to);
  target.flags.set(source.flags.subarray(from, from + count), to);
  target.sampleCounts.set(source.sampleCounts.subarray(from, from + count), to);
}

/** From this length on, copying a run whole beats copying its samples. */
const LONG_RUN = 32;

export const isLongRun = (offsets: Indices): boolean =>
  offsets.length >= LONG_RUN && isConsecutive(offsets);

function gatherRow(
  source: VisibilityBlock,
  first: number,
  offsets: Indices,
  target: VisibilityBlock,
  to: number,
): void {
  const { data, flags, sampleCounts } = source;
  const { data: toData, flags: toFlags, sampleCounts: toCounts } = target;
  for (let place = 0; place < offsets.length; place++) {
    const from = first + offsets[place];
    toData[2 * (to + place)] = data[2 * from];
    toData[2 * (to + place) + 1] = data[2 * from + 1];
    toFlags[to + place] = flags[from];
    toCounts[to + place] = sampleCounts[from];
  }
}

/**
 * Copies the requested samples of `source` into `target`, from its row `targetRow` on. The request
 * has as many channels and polarizations as the target.
 */
export function copySamples(
  source: VisibilityBlock,
  { rows, channels, polarizations }: Required<BlockRequest>,
  target: VisibilityBlock,
  targetRow = 0,
): void {
  const offsets = offsetsInRow(channels, polarizations, source);
  const isRun = isLongRun(offsets);
  rows.forEach((row, place) => {
    const first = row * source.channelCount * source.polarizationCount;
    const to = (targetRow + place) * offsets.length;
    if (isRun) copyRun(source, first + offsets[0], target, to, offsets.length);
    else gatherRow(source, first, offsets, target, to);
  });
}

/** A dataset over samples that are already in memory. */
export function datasetFromBlock(
  metadata: VisibilityMetadata,
  samples: VisibilityBlock,
): VisibilityDataset {
  const precision = samples.data instanceof Float32Array ? 'single' : 'double';
  return {
    metadata,
    precision,
    read(request) {
      const resolved = resolveRequest(metadata, request);
      const block = allocateBlock(resolved, precision);
      copySamples(samples, resolved, block);
      return block;
    },
    close: () => undefined,
  };
}
