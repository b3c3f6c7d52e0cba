import { type Indices, runsOf } from '../numerics/indices.ts';
import {
  allocateBlock,
  type BlockRequest,
  type BlockShape,
  copyRun,
  isLongRun,
  offsetsInRow,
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

function scatterRow(
  source: VisibilityBlock,
  first: number,
  offsets: Indices,
  target: VisibilityBlock,
  start: number,
  skipsBlanks: boolean,
): void {
  const { data, flags, sampleCounts } = source;
  const { data: toData, flags: toFlags, sampleCounts: toCounts } = target;
  for (let place = 0; place < offsets.length; place++) {
    const from = first + place;
    if (skipsBlanks && isBlank(source, from)) continue;
    const to = start + offsets[place];
    toData[2 * to] = data[2 * from];
    toData[2 * to + 1] = data[2 * from + 1];
    toFlags[to] = flags[from];
    toCounts[to] = sampleCounts[from];
  }
}

/** Puts all of `source` at the given places of `target`: the inverse of `copySamples`. */
export function scatterSamples(
  source: VisibilityBlock,
  { rows, channels, polarizations }: Required<BlockRequest>,
  target: VisibilityBlock,
  skipsBlanks = false,
): void {
  const offsets = offsetsInRow(channels, polarizations, target);
  const isRun = !skipsBlanks && isLongRun(offsets);
  rows.forEach((row, place) => {
    const start = row * target.channelCount * target.polarizationCount;
    if (isRun) copyRun(source, place * offsets.length, target, start + offsets[0], offsets.length);
    else scatterRow(source, place * offsets.length, offsets, target, start, skipsBlanks);
  });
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
  const perRow = read.channelCount * read.polarizationCount;
  for (const { start, count, offset } of runsOf(rows.map((row) => places.get(row) ?? 0))) {
    copyRun(read, start * perRow, block, offset * perRow, count * perRow);
  }
  return block;
}
