import { AipsStream } from './aips-stream.ts';
import { indirectCells } from './array-file.ts';
import {
  type Cells,
  type ColumnDescription,
  requireSpans,
  splitRun,
  storedBytes,
  valueCount,
} from './column.ts';
import type { Manager } from './description.ts';
import { readAdjacentCells } from './table-file.ts';

/** In place of an array's position, says that a 64-bit one follows. */
const WIDE_POSITION_MARK = 2 ** 31 + 1;

/** A column is written in batches of rows. Gives each batch's first row, and then the total. */
function readBatches(stream: AipsStream, batch: (rowCount: number) => void): number[] {
  return stream.object('StManColumnAipsIO', () => {
    const starts = [0];
    for (let total = stream.uint32(), done = 0; done < total; starts.push(done)) {
      const rowCount = stream.uint32();
      batch(rowCount);
      done += rowCount;
    }
    return starts;
  });
}

function indirectColumn(stream: AipsStream, manager: Manager, column: ColumnDescription): Cells {
  const positions: number[] = [];
  const starts = stream.object('StManColumnIndArrayAipsIO', () => {
    stream.skip(8);
    return readBatches(stream, (rowCount) => {
      for (let row = 0; row < rowCount; row++) {
        const position = stream.uint32();
        positions.push(position === WIDE_POSITION_MARK ? stream.int64() : position);
      }
    });
  });
  requireSpans(column.place, starts, manager.rowCount);
  const arrays = manager.folder.file(`${manager.fileName}i`);
  return indirectCells(arrays, true, column, (row) => positions[row]);
}

function directColumn(stream: AipsStream, manager: Manager, column: ColumnDescription): Cells {
  const { type, shape = [] } = column;
  const cellLength = valueCount(shape);
  const strings: string[][] = [];
  const positions: number[] = [];
  // Each array of booleans starts on a byte, so it counts as a batch of its own.
  const isPadded = type === 'bool' && shape.length > 0;
  const readAll = (): number[] =>
    readBatches(stream, (rowCount) => {
      stream.uint32();
      if (type === 'string' || type === 'record') {
        stream.list(rowCount, () => strings.push(stream.list(cellLength, () => stream.string())));
      } else if (isPadded) {
        stream.list(rowCount, () => positions.push(stream.skip(storedBytes(type, cellLength))));
      } else positions.push(stream.skip(storedBytes(type, rowCount * cellLength)));
    });
  const batches = shape.length > 0 ? stream.object('StManColumnArrayAipsIO', readAll) : readAll();
  const starts = isPadded ? [...positions.keys(), positions.length] : batches;
  requireSpans(column.place, starts, manager.rowCount);
  const file = manager.folder.file(manager.fileName);
  return {
    shape: () => shape,
    read: (run, target) =>
      splitRun(starts, run, target, (span, part, into) =>
        readAdjacentCells({ file, position: positions[span], bigEndian: true }, part, into),
      ),
    strings: (row) => strings[row],
  };
}

/** StManAipsIO: every column in one big-endian stream, which casacore too reads whole. */
export function aipsIoManager(manager: Manager): (column: ColumnDescription) => Cells {
  const file = manager.folder.file(manager.fileName);
  return (column) => {
    const stream = new AipsStream(file.bytes(0, file.size), file.place);
    return stream.object('StManAipsIO', (version) => {
      if (version > 1) stream.string();
      stream.skip(12);
      stream.skip(4 * stream.uint32());
      for (let other = manager.columns.indexOf(column); other > 0; other--) {
        stream.skip(stream.uint32() - 4);
      }
      return (column.isDirect ? directColumn : indirectColumn)(stream, manager, column);
    });
  };
}
