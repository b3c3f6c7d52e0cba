import type { InputError } from '../../science/errors.ts';
import { parseFortranNumber } from './cards.ts';
import { bytesFor, type Column, COLUMN_TYPES, readColumns } from './columns.ts';
import type { Hdu } from './file.ts';
import type { FitsHeader } from './header.ts';
import { applyScaling, decodeInto } from './numbers.ts';

/** Counted from 0, with the end excluded. */
export type RowRange = [start: number, end: number];

const BYTES_PER_READ = 2 ** 20;
const LOGICAL_TRUE = 'T'.charCodeAt(0);

function textOf(bytes: Buffer): string {
  return bytes.toString('latin1').split('\0', 1)[0].trimEnd();
}

/** Each cell's bits start at a new byte, the most significant first. */
function unpackBits(cells: Buffer, cellCount: number, repeat: number): Uint8Array {
  const bits = new Uint8Array(cellCount * repeat);
  const cellBytes = Math.ceil(repeat / 8);
  for (let cell = 0, to = 0; cell < cellCount; cell++) {
    for (let bit = 0; bit < repeat; bit++) {
      bits[to++] = (cells[cell * cellBytes + (bit >> 3)] >> (7 - (bit & 7))) & 1;
    }
  }
  return bits;
}

function decodeCells(column: Column, cells: Buffer, count: number, repeat: number): Float64Array {
  if (column.type === 'X') return new Float64Array(unpackBits(cells, count, repeat));
  if (column.type === 'L') return Float64Array.from(cells, (byte) => Number(byte === LOGICAL_TRUE));
  const { bitpix, parts } = COLUMN_TYPES[column.type];
  const values = new Float64Array(count * repeat * parts);
  if (column.storage === 'text') {
    for (let cell = 0; cell < count; cell++) {
      const text = textOf(cells.subarray(cell * column.bytes, (cell + 1) * column.bytes));
      values[cell] = parseFortranNumber(text);
    }
  } else {
    decodeInto(values, bitpix, (bytes) => bytes.set(cells));
  }
  applyScaling(values, column.scaling);
  return values;
}

/** A binary or ASCII table, read a column at a time. Names match in any letter case. */
export class FitsTable {
  readonly header: FitsHeader;
  readonly rowCount: number;
  readonly columns: Column[];
  readonly #hdu: Hdu;
  readonly #rowBytes: number;

  constructor(hdu: Hdu) {
    const { header, axes, kind, dataBytes } = hdu;
    if (kind !== 'table' || axes.length !== 2) {
      throw header.fault('expected a table, found other data.');
    }
    [this.#rowBytes, this.rowCount] = axes;
    if (Math.max(1, this.#rowBytes) * this.rowCount > dataBytes) {
      throw header.fault(`it claims ${this.rowCount} rows, but holds ${dataBytes} bytes.`);
    }
    this.#hdu = hdu;
    this.header = header;
    this.columns = readColumns(header, this.#rowBytes);
  }

  fault(column: string, cause: string): InputError {
    return this.header.fault(cause, `column "${column}"`);
  }

  #find(name: string): Column | undefined {
    return this.columns.find((column) => column.name.toUpperCase() === name.toUpperCase());
  }

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  column(name: string): Column {
    const column = this.#find(name);
    if (column) return column;
    const names = this.columns.map((known) => known.name).join(', ');
    throw this.header.fault(`expected a column "${name}", found only: ${names}.`);
  }

  /** One column's bytes, packed together. */
  #cells({ offset, bytes }: Column, [start, end]: RowRange): Buffer {
    if (start < 0 || end < start || end > this.rowCount) {
      throw this.header.fault(`expected at least ${end} rows, found ${this.rowCount}.`);
    }
    const cells = Buffer.alloc((end - start) * bytes);
    const step = Math.max(1, Math.floor(BYTES_PER_READ / this.#rowBytes));
    for (let first = start; first < end; first += step) {
      const count = Math.min(step, end - first);
      const rows = Buffer.allocUnsafe((count - 1) * this.#rowBytes + bytes);
      this.#hdu.file.readBytes(this.#hdu.dataOffset + first * this.#rowBytes + offset, rows);
      for (let row = 0; row < count; row++) {
        const from = row * this.#rowBytes;
        rows.copy(cells, (first - start + row) * bytes, from, from + bytes);
      }
    }
    return cells;
  }

  #heapCells(column: Column, rows: RowRange): { bytes: Buffer; length: number }[] {
    const { file, dataOffset, dataBytes } = this.#hdu;
    const heap = this.header.has('THEAP')
      ? this.header.count('THEAP')
      : this.#rowBytes * this.rowCount;
    const pointers = new Float64Array(2 * (rows[1] - rows[0]));
    const cells = this.#cells(column, rows);
    decodeInto(pointers, column.bytes === 8 ? 32 : 64, (bytes) => bytes.set(cells));
    return Array.from({ length: rows[1] - rows[0] }, (_, row) => {
      const [length, offset] = pointers.subarray(2 * row);
      const size = bytesFor(column.type, length);
      if (length < 0 || offset < 0 || heap + offset + size > dataBytes) {
        throw this.fault(column.name, `row ${rows[0] + row + 1} points outside the table's data.`);
      }
      const bytes = Buffer.alloc(size);
      file.readBytes(dataOffset + heap + offset, bytes);
      return { bytes, length };
    });
  }

  #numeric(name: string): Column {
    const column = this.column(name);
    if (column.type === 'A') throw this.fault(name, 'expected numbers, found text.');
    return column;
  }

  /**
   * [row][element], after TSCAL and TZERO, with TNULL as NaN. Complex values are interleaved;
   * logical values and bits are 0 or 1.
   *
   * @param perRow how many elements a cell must have
   */
  numbers(name: string, perRow?: number, rows: RowRange = [0, this.rowCount]): Float64Array {
    const column = this.#numeric(name);
    if (column.storage === 'heap') {
      throw this.fault(name, 'expected cells of one length, found arrays of varying length.');
    }
    if (perRow !== undefined && column.repeat !== perRow) {
      throw this.fault(name, `expected ${perRow} to a row, found ${column.repeat}.`);
    }
    return decodeCells(column, this.#cells(column, rows), rows[1] - rows[0], column.repeat);
  }

  /** [row][element] of a bit or logical column, as 0 or 1. */
  bits(name: string, rows: RowRange = [0, this.rowCount]): Uint8Array {
    const column = this.#numeric(name);
    if (column.type === 'X' && column.storage === 'row') {
      return unpackBits(this.#cells(column, rows), rows[1] - rows[0], column.repeat);
    }
    return Uint8Array.from(this.numbers(name, undefined, rows), (value) => Number(value !== 0));
  }

  /** Each row's cell as it is stored, or the array that it points to. */
  bytes(name: string, rows: RowRange = [0, this.rowCount]): Buffer[] {
    const column = this.column(name);
    if (column.storage === 'heap') return this.#heapCells(column, rows).map(({ bytes }) => bytes);
    const cells = this.#cells(column, rows);
    return Array.from({ length: rows[1] - rows[0] }, (_, row) =>
      cells.subarray(row * column.bytes, (row + 1) * column.bytes),
    );
  }

  /** One array to a row, whether their lengths vary or not. */
  arrays(name: string, rows: RowRange = [0, this.rowCount]): Float64Array[] {
    const column = this.#numeric(name);
    if (column.storage === 'heap') {
      const cells = this.#heapCells(column, rows);
      return cells.map(({ bytes, length }) => decodeCells(column, bytes, 1, length));
    }
    const values = this.numbers(name, undefined, rows);
    const width = column.repeat * COLUMN_TYPES[column.type].parts;
    return Array.from({ length: rows[1] - rows[0] }, (_, row) =>
      values.subarray(row * width, (row + 1) * width),
    );
  }

  /** One string to a row, or several where TDIM says so. Trailing blanks are dropped. */
  strings(name: string, rows: RowRange = [0, this.rowCount]): string[] {
    const column = this.column(name);
    if (column.type !== 'A') throw this.fault(name, 'expected text, found numbers.');
    if (column.storage === 'heap') {
      return this.#heapCells(column, rows).map(({ bytes }) => textOf(bytes));
    }
    const cells = this.#cells(column, rows);
    const width = column.bytes % column.dimensions[0] === 0 ? column.dimensions[0] : column.bytes;
    const length = cells.length === 0 ? rows[1] - rows[0] : cells.length / width;
    return Array.from({ length }, (_, index) =>
      textOf(cells.subarray(index * width, (index + 1) * width)),
    );
  }
}
