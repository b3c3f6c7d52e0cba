import { bytesFor, COLUMN_TYPES, type ColumnType } from './columns.ts';
import { encodeNumbers } from './numbers.ts';
import { asciiText, type Card } from './write-cards.ts';
import { axisCards, type FitsWriter, writeImage } from './writer.ts';

interface ColumnHeading {
  name: string;
  unit?: string;
  /** Elements in a cell. Default: one number, or the longest text. Text is never cut. */
  repeat?: number;
  dimensions?: number[];
}

/** `values` are [row][element], with complex parts interleaved. */
export type ColumnData = ColumnHeading &
  (
    | { type: 'A'; values: readonly string[] }
    | { type: Exclude<ColumnType, 'A'>; values: ArrayLike<number> }
  );

export interface TableData {
  name?: string;
  rowCount: number;
  columns: ColumnData[];
  cards?: Card[];
}

const BYTES_PER_WRITE = 2 ** 20;

function repeatOf(column: ColumnData): number {
  const least = column.repeat ?? 1;
  if (column.type !== 'A') return least;
  return column.values.reduce((widest, text) => Math.max(widest, asciiText(text).length), least);
}

/** The cells of some rows, packed together. */
function encodeCells(column: ColumnData, repeat: number, first: number, count: number): Buffer {
  if (column.type === 'A') {
    const texts = column.values.slice(first, first + count);
    return Buffer.from(texts.map((text) => asciiText(text).padEnd(repeat)).join(''), 'latin1');
  }
  const { bitpix, parts } = COLUMN_TYPES[column.type];
  const width = repeat * parts;
  const values = new Float64Array(count * width).map((_, at) => column.values[first * width + at]);
  if (column.type === 'L')
    return Buffer.from(Array.from(values, (on) => (on ? 'T' : 'F')).join(''));
  if (column.type !== 'X') return encodeNumbers(values, bitpix);
  const cellBytes = bytesFor('X', repeat);
  const cells = Buffer.alloc(count * cellBytes);
  values.forEach((on, index) => {
    const bit = index % repeat;
    if (on) cells[Math.floor(index / repeat) * cellBytes + (bit >> 3)] |= 0x80 >> (bit & 7);
  });
  return cells;
}

export function tableCards(
  table: Omit<TableData, 'columns'> & { columns: (ColumnHeading & { type: ColumnType })[] },
  repeats: number[],
  rowBytes: number,
): Card[] {
  const { rowCount, columns } = table;
  return [
    ['XTENSION', 'BINTABLE'],
    ...axisCards(8, [rowBytes, rowCount]),
    ['PCOUNT', 0],
    ['GCOUNT', 1],
    ['TFIELDS', columns.length],
    ...columns.flatMap(({ name, type, unit, dimensions }, index): Card[] => [
      [`TTYPE${index + 1}`, name],
      [`TFORM${index + 1}`, `${repeats[index]}${type}`],
      [`TUNIT${index + 1}`, unit],
      [`TDIM${index + 1}`, dimensions && `(${dimensions.join(',')})`],
    ]),
    ['EXTNAME', table.name],
    ...(table.cards ?? []),
  ];
}

/** Appends a binary table, after an empty primary HDU if the file has none yet. */
export function writeTable(writer: FitsWriter, table: TableData): void {
  const { rowCount, columns } = table;
  if (writer.isEmpty) writeImage(writer, { bitpix: 8, axes: [] });
  const repeats = columns.map(repeatOf);
  const widths = columns.map(({ type }, index) => bytesFor(type, repeats[index]));
  const rowBytes = widths.reduce((total, width) => total + width, 0);
  function* chunks(): Generator<Buffer> {
    const step = Math.max(1, Math.floor(BYTES_PER_WRITE / rowBytes));
    for (let first = 0; first < rowCount; first += step) {
      const count = Math.min(step, rowCount - first);
      const rows = Buffer.alloc(count * rowBytes);
      let offset = 0;
      for (const [index, width] of widths.entries()) {
        const cells = encodeCells(columns[index], repeats[index], first, count);
        for (let row = 0; row < count; row++) {
          cells.copy(rows, row * rowBytes + offset, row * width, (row + 1) * width);
        }
        offset += width;
      }
      yield rows;
    }
  }
  writer.append(tableCards(table, repeats, rowBytes), rowCount * rowBytes, chunks());
}
