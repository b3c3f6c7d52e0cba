import { AipsStream } from './aips-stream.ts';
import { indirectCells } from './array-file.ts';
import {
  type Cells,
  type ColumnDescription,
  damaged,
  requireSpans,
  type Shape,
  spanOf,
  splitRun,
  storedBytes,
  valueCount,
} from './column.ts';
import type { Manager } from './description.ts';
import { readAdjacentCells, type TableFile } from './table-file.ts';

/** Both kinds of bucketed file start with a header of this size. */
export const BUCKETS_START = 512;

/** Index and string buckets start with a header that names, big-endian, the bucket that follows. */
const INDEX_CHAIN = { headerBytes: 8, nextAt: 0 };
const STRING_CHAIN = { headerBytes: 16, nextAt: 12 };

/** A string's slot holds its bucket, offset and length, or up to 8 characters and their number. */
const STRING_SLOT_BYTES = 12;
const LONGEST_INLINE_STRING = 8;

interface Buckets {
  file: TableFile;
  size: number;
}

/** The buckets of a set of columns. Columns added to a table later get a set of their own. */
interface BucketIndex {
  starts: number[];
  numbers: number[];
}

function readChain(
  { file, size }: Buckets,
  chain: typeof INDEX_CHAIN,
  start: { bucket: number; offset: number; length: number },
): Buffer {
  file.require(0, start.length);
  const bytes = Buffer.alloc(start.length);
  let { bucket, offset } = start;
  for (let done = 0; done < bytes.length; offset = 0) {
    const length = Math.min(bytes.length - done, size - chain.headerBytes - offset);
    if (bucket < 0 || offset < 0 || length < 0 || size <= chain.headerBytes) {
      throw damaged(file.place, 'expected a chain of buckets to go on, found its end.');
    }
    const position = BUCKETS_START + bucket * size;
    bucket = file.bytes(position + chain.nextAt, 4).readInt32BE();
    file.copy(position + chain.headerBytes + offset, bytes.subarray(done, (done += length)));
  }
  return bytes;
}

function readIndices(file: TableFile, bigEndian: boolean): [Buckets, BucketIndex[]] {
  const header = new AipsStream(file.bytes(0, BUCKETS_START), file.place, bigEndian);
  return header.object('StandardStMan', (version) => {
    if (version > 2) header.boolean();
    const buckets = { file, size: header.uint32() };
    file.require(BUCKETS_START, buckets.size * header.uint32());
    header.skip(16);
    const bucket = header.int32();
    const offset = Math.max(0, (version > 1 ? header.int32() : 0) - INDEX_CHAIN.headerBytes);
    header.skip(4);
    const bytes = readChain(buckets, INDEX_CHAIN, { bucket, offset, length: header.uint32() });
    const stream = new AipsStream(bytes, file.place, bigEndian);
    const readIndex = (): BucketIndex => {
      const used = stream.uint32();
      stream.skip(8);
      stream.skipObject('SimpleOrderedMap');
      const lastRows = stream.block().slice(0, used);
      return { starts: [0, ...lastRows.map((row) => row + 1)], numbers: stream.block() };
    };
    return [buckets, stream.list(header.uint32(), () => stream.object('SSMIndex', readIndex))];
  });
}

/** Strings of any length, and arrays of them, kept in buckets of their own. */
function heapStrings(
  buckets: Buckets,
  { shape: fixedShape }: ColumnDescription,
  slotOf: (row: number) => AipsStream,
): Omit<Cells, 'read'> {
  function load(row: number): { shape?: Shape; strings: string[] } {
    const slot = slotOf(row);
    const [bucket, offset, length] = [slot.int32(), slot.int32(), slot.int32()];
    const stored = (): Buffer => readChain(buckets, STRING_CHAIN, { bucket, offset, length });
    slot.position = 0;
    if (fixedShape?.length === 0) {
      const bytes = length > LONGEST_INLINE_STRING ? stored() : slot.take(length);
      return { shape: fixedShape, strings: [bytes.toString()] };
    }
    if (length === 0) return { shape: fixedShape, strings: [] };
    const stream = new AipsStream(stored(), buckets.file.place);
    const shape = fixedShape ?? stream.numbers('uint32', stream.uint32());
    const isFilled = fixedShape !== undefined || stream.uint32() !== 0;
    const count = isFilled && shape.length > 0 ? valueCount(shape) : 0;
    return { shape, strings: stream.list(count, () => stream.string()) };
  }
  return { shape: (row) => load(row).shape, strings: (row) => load(row).strings };
}

/** StandardStMan: buckets of equal size, each holding some rows, column after column. */
export function standardManager(manager: Manager): (column: ColumnDescription) => Cells {
  const { folder, fileName, notes, bigEndian } = manager;
  const file = folder.file(fileName);
  const [buckets, indices] = readIndices(file, bigEndian);
  const [offsets, indexNumbers] = notes.object('SSM', () => {
    notes.string();
    return [notes.block(), notes.block()];
  });

  return (column) => {
    const { type, shape, longestString, isDirect } = column;
    const number = manager.columns.indexOf(column);
    const index = indices.at(indexNumbers[number] ?? Infinity);
    if (!index || number >= offsets.length || index.numbers.length < index.starts.length - 1) {
      throw damaged(file.place, `expected an index for column ${column.name}, found none.`);
    }
    const { starts, numbers } = index;
    requireSpans(file.place, starts, manager.rowCount);
    const positionOf = (span: number): number =>
      BUCKETS_START + numbers[span] * buckets.size + offsets[number];
    const slotOf = (row: number, bytes: number): AipsStream => {
      const span = spanOf(starts, row);
      const position = positionOf(span) + (row - starts[span]) * bytes;
      return new AipsStream(file.bytes(position, bytes), file.place, bigEndian);
    };
    const mostRows = starts.reduce((most, start, span) =>
      Math.max(most, start - (starts[span - 1] ?? 0)),
    );
    const isNumeric = type !== 'string' && type !== 'record';
    const needed =
      isNumeric && isDirect ? storedBytes(type, mostRows * valueCount(shape ?? [])) : mostRows;
    if (offsets[number] + needed > buckets.size) {
      throw damaged(column.place, `expected its rows to fit buckets of ${buckets.size} bytes.`);
    }

    const direct: Cells = {
      shape: () => shape,
      read: (run, target) =>
        splitRun(starts, run, target, (span, part, into) =>
          readAdjacentCells({ file, position: positionOf(span), bigEndian }, part, into),
        ),
      strings: (row) => [slotOf(row, longestString).string(longestString).split('\0')[0]],
    };
    if (type === 'string' && (longestString === 0 || (isDirect && shape?.length))) {
      return {
        ...direct,
        ...heapStrings(buckets, column, (row) => slotOf(row, STRING_SLOT_BYTES)),
      };
    }
    if (isDirect) return direct;
    return indirectCells(folder.file(`${fileName}i`), bigEndian, column, (row) =>
      slotOf(row, 8).int64(),
    );
  };
}
