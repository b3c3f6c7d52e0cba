import { asciiText } from './write-cards.ts';
import { tableCards } from './write-table.ts';
import { type FitsWriter, writeImage } from './writer.ts';

/** A column and how to take its cell from an item. Longer text than `width` is cut. */
export type RowColumn<T> = { name: string; unit?: string } & (
  | { type: 'A'; width: number; cell: (item: T) => string }
  | { type: 'D' | 'J'; cell: (item: T) => number }
);

const BYTES_PER_WRITE = 2 ** 20;

/** Appends a binary table from a stream of exactly `rowCount` items. */
export function writeRows<T>(
  writer: FitsWriter,
  table: { name: string; rowCount: number; columns: RowColumn<T>[] },
  items: Iterable<T>,
): void {
  const { rowCount, columns } = table;
  if (writer.isEmpty) writeImage(writer, { bitpix: 8, axes: [] });
  const repeats = columns.map((column) => (column.type === 'A' ? column.width : 1));
  const rowBytes = columns.reduce(
    (sum, { type }, at) => sum + { A: repeats[at], D: 8, J: 4 }[type],
    0,
  );
  function* chunks(): Generator<Buffer> {
    const bytes = Buffer.alloc(rowBytes * Math.ceil(BYTES_PER_WRITE / rowBytes));
    let at = 0;
    for (const item of items) {
      for (const column of columns) {
        if (column.type === 'A') {
          bytes.write(asciiText(column.cell(item)), at, column.width, 'latin1');
          at += column.width;
        } else
          at =
            column.type === 'D'
              ? bytes.writeDoubleBE(column.cell(item), at)
              : bytes.writeInt32BE(column.cell(item), at);
      }
      if (at < bytes.length) continue;
      yield bytes;
      bytes.fill(0);
      at = 0;
    }
    yield bytes.subarray(0, at);
  }
  writer.append(tableCards(table, repeats, rowBytes), rowCount * rowBytes, chunks());
}
