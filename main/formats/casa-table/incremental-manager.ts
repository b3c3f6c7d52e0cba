import { AipsStream } from './aips-stream.ts';
import { indirectCells } from './array-file.ts';
import {
  type Cells,
  type ColumnDescription,
  damaged,
  requireSpans,
  spanOf,
  splitRun,
  valueBytes,
  valueCount,
} from './column.ts';
import type { Manager } from './description.ts';
import { BUCKETS_START } from './standard-manager.ts';
import { readValues, type TableFile } from './table-file.ts';

/** A bucket starts with the offset of its index, whose top bits say how wide its row numbers are. */
const INDEX_OFFSET_LIMIT = 2 ** 28;

interface BucketIndex {
  bucketSize: number;
  starts: number[];
  numbers: number[];
}

function readIndex(file: TableFile, bigEndian: boolean): BucketIndex {
  const header = new AipsStream(file.bytes(0, BUCKETS_START), file.place, bigEndian);
  const [bucketSize, bucketCount] = header.object('IncrementalStMan', (version) => {
    if (version > 4) header.boolean();
    return [header.uint32(), header.uint32()];
  });
  const position = BUCKETS_START + bucketSize * bucketCount;
  const length = new AipsStream(file.bytes(position + 4, 4), file.place, bigEndian).uint32();
  const stream = new AipsStream(file.bytes(position + 4, length), file.place, bigEndian);
  return stream.object('ISMIndex', () => {
    const used = stream.uint32();
    const starts = stream.block().slice(0, used + 1);
    return { bucketSize, starts, numbers: stream.block().slice(0, used) };
  });
}

/** The rows at which a column's value changes, and where in the file each new value lies. */
function readChanges(
  { bigEndian, rowCount }: Manager,
  file: TableFile,
  index: BucketIndex,
  columnNumber: number,
): { starts: number[]; positions: number[] } {
  const starts: number[] = [];
  const positions: number[] = [];
  index.numbers.forEach((bucket, span) => {
    const position = BUCKETS_START + bucket * index.bucketSize;
    const stream = new AipsStream(file.bytes(position, index.bucketSize), file.place, bigEndian);
    const word = stream.uint32();
    const isWide = word >= INDEX_OFFSET_LIMIT;
    stream.position = word % INDEX_OFFSET_LIMIT;
    for (let other = 0; other < columnNumber; other++) {
      stream.skip(stream.uint32() * (isWide ? 12 : 8));
    }
    const rows = stream.numbers(isWide ? 'int64' : 'uint32', stream.uint32());
    const offsets = stream.numbers('uint32', rows.length);
    rows.forEach((row, change) => {
      if (index.starts[span] + row >= Math.min(index.starts[span + 1], rowCount)) return;
      starts.push(index.starts[span] + row);
      positions.push(position + 4 + offsets[change]);
    });
  });
  starts.push(rowCount);
  requireSpans(file.place, starts, rowCount);
  return { starts, positions };
}

/** IncrementalStMan: a value is stored only where it differs from the row before. */
export function incrementalManager(manager: Manager): (column: ColumnDescription) => Cells {
  const { folder, fileName, bigEndian } = manager;
  const file = folder.file(fileName);
  const index = readIndex(file, bigEndian);
  requireSpans(file.place, index.starts, manager.rowCount);

  return (column) => {
    const { starts, positions } = readChanges(
      manager,
      file,
      index,
      manager.columns.indexOf(column),
    );
    const streamOf = (row: number, length: number): AipsStream =>
      new AipsStream(file.bytes(positions[spanOf(starts, row)], length), file.place, bigEndian);
    if (!column.isDirect) {
      const arrays = folder.file(`${fileName}i`);
      return indirectCells(arrays, bigEndian, column, (row) => streamOf(row, 8).int64());
    }
    const count = valueCount(column.shape ?? []);
    if (count > 8 * index.bucketSize) {
      throw damaged(
        column.place,
        `expected its cells to fit buckets of ${index.bucketSize} bytes.`,
      );
    }
    return {
      shape: () => column.shape,
      read: (run, target) =>
        splitRun(starts, run, target, (span, part, into) => {
          const bytes = part.length * valueBytes(part.type);
          const series = { file, position: positions[span], bigEndian };
          readValues(series, part.type, part.first, into.subarray(0, bytes));
          const total = bytes * part.count;
          for (let done = bytes; done < total; done *= 2) {
            into.copyWithin(done, 0, Math.min(done, total - done));
          }
        }),
      strings(row) {
        // The length of the whole comes first, and counts itself.
        const length = streamOf(row, 4).uint32();
        const stream = streamOf(row, length);
        stream.skip(4);
        return count === 1
          ? [stream.string(length - 4)]
          : stream.list(count, () => stream.string());
      },
    };
  };
}
