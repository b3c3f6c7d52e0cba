import { type Indices, isConsecutive, runsOf } from '../numerics/indices.ts';
import {
  allocateBlock,
  type BlockRequest,
  type BlockShape,
  type Precision,
  type VisibilityBlock,
  type VisibilityDataset,
} from './dataset.ts';

/** Samples that nobody measured: zero, flagged, with no count. */
export function blankBlock(shape: BlockShape, precision: Precision): VisibilityBlock {
  const block = allocateBlock(shape, precision);
  block.flags.fill(1);
  return block;
}

/** Copies whole rows between blocks with the same channels and polarizations. */
function copyRows(
  source: VisibilityBlock,
  sourceRow: number,
  target: VisibilityBlock,
  targetRow: number,
  rowCount: number,
): void {
  const perRow = source.channelCount * source.polarizationCount;
  const [from, end, to] = [sourceRow * perRow, (sourceRow + rowCount) * perRow, targetRow * perRow];
  target.data.set(source.data.subarray(2 * from, 2 * end), 2 * to);
  target.flags.set(source.flags.subarray(from, end), to);
  target.sampleCounts.set(source.sampleCounts.subarray(from, end), to);
}

/** Puts all of `source` at the given places of `target`: the inverse of `copySamples`. */
export function scatterSamples(
  source: VisibilityBlock,
  places: Required<BlockRequest>,
  target: VisibilityBlock,
  skipsBlanks = false,
): void {
  const { rows, channels, polarizations } = places;
  const isWhole = (indices: Indices, length: number): boolean =>
    indices.length === length && isConsecutive(indices);
  if (
    !skipsBlanks &&
    isWhole(channels, target.channelCount) &&
    isWhole(polarizations, target.polarizationCount)
  ) {
    for (const { start, count, offset } of runsOf(rows))
      copyRows(source, offset, target, start, count);
    return;
  }
  let from = 0;
  for (const row of rows) {
    for (let channel = 0; channel < channels.length; channel++) {
      const first = (row * target.channelCount + channels[channel]) * target.polarizationCount;
      for (let place = 0; place < polarizations.length; place++, from++) {
        if (skipsBlanks && isBlank(source, from)) continue;
        const to = first + polarizations[place];
        target.data[2 * to] = source.data[2 * from];
        target.data[2 * to + 1] = source.data[2 * from + 1];
        target.flags[to] = source.flags[from];
        target.sampleCounts[to] = source.sampleCounts[from];
      }
    }
  }
}

export function isBlank({ data, flags, sampleCounts }: VisibilityBlock, sample: number): boolean {
  return (
    flags[sample] !== 0 &&
    sampleCounts[sample] === 0 &&
    data[2 * sample] === 0 &&
    data[2 * sample + 1] === 0
  );
}

/** Reads rows in any order, with repeats, asking the source for each once and in its own order. */
export function readInSourceOrder(
  source: VisibilityDataset,
  request: Required<BlockRequest>,
): VisibilityBlock {
  const { rows } = request;
  if (rows.every((row, place) => place === 0 || row > rows[place - 1])) return source.read(request);
  const distinct = Int32Array.from(new Set(rows)).sort();
  const places = new Map(Array.from(distinct, (row, place) => [row, place]));
  const read = source.read({ ...request, rows: distinct });
  const block = allocateBlock({ ...read, rowCount: rows.length }, source.precision);
  for (const { start, count, offset } of runsOf(rows.map((row) => places.get(row) ?? 0))) {
    copyRows(read, start, block, offset, count);
  }
  return block;
}
