// A table of doubles in NumPy's .npy format, version 1.0, that can be read while it grows: rows are
// written first, and the count in the header after them.

import * as fs from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { onFile } from '../files/access.ts';
import { FileWindow } from '../files/window.ts';

const HEADER_BYTES = 128;
const MAGIC = `\x93NUMPY\x01\x00${String.fromCharCode(HEADER_BYTES - 10)}\x00`;
const READ_AHEAD_BYTES = 1 << 20;

export interface TableShape {
  rowCount: number;
  columnCount: number;
}

function headerOf({ rowCount, columnCount }: TableShape): Buffer {
  const text = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rowCount}, ${columnCount}), }`;
  return Buffer.from(`${(MAGIC + text).padEnd(HEADER_BYTES - 1)}\n`, 'latin1');
}

function shapeIn(file: FileWindow): TableShape {
  const header = file.slice(0, HEADER_BYTES);
  const [, rows, columns] = /\((\d+), ([1-9]\d*)\)/.exec(header.toString('latin1')) ?? [];
  const shape = { rowCount: Number(rows), columnCount: Number(columns) };
  if (rows === undefined || !header.equals(headerOf(shape))) {
    throw new InputError('expected a table of samples, as `fit` writes it.', { file: file.path });
  }
  // The writer may have added rows since the size was taken.
  const present = Math.floor((file.size - HEADER_BYTES) / (8 * shape.columnCount));
  return { ...shape, rowCount: Math.min(shape.rowCount, present) };
}

function reading<T>(path: string, readAhead: number, read: (file: FileWindow) => T): T {
  const file = new FileWindow(path, readAhead);
  try {
    return read(file);
  } finally {
    file.close();
  }
}

export const tableShape = (path: string): TableShape => reading(path, 0, shapeIn);

/** [column][row], from `firstRow` to the last that is whole. */
export function readColumns(
  path: string,
  columns: readonly number[],
  firstRow = 0,
): Float64Array[] {
  return reading(path, READ_AHEAD_BYTES, (file) => {
    const { rowCount, columnCount } = shapeIn(file);
    if (columns.some((column) => column >= columnCount)) {
      const cause = `expected more than ${columnCount} columns. It belongs to another run.`;
      throw new InputError(cause, { file: path });
    }
    const found = columns.map(() => new Float64Array(Math.max(rowCount - firstRow, 0)));
    for (let row = firstRow; row < rowCount; row++) {
      const at = file.move(HEADER_BYTES + 8 * row * columnCount, 8 * columnCount);
      for (let k = 0; k < columns.length; k++) {
        found[k][row - firstRow] = file.view.getFloat64(at + 8 * columns[k], true);
      }
    }
    return found;
  });
}

/** [row][column] */
export function readRows(path: string, rows: readonly number[]): Float64Array[] {
  return reading(path, 0, (file) => {
    const rowBytes = 8 * shapeIn(file).columnCount;
    return rows.map((row) => {
      const values = new Float64Array(rowBytes / 8);
      new Uint8Array(values.buffer).set(file.slice(HEADER_BYTES + row * rowBytes, rowBytes));
      return values;
    });
  });
}

export interface TableWriter {
  readonly shape: Readonly<TableShape>;
  /** @param values [row][column] */
  append(values: Float64Array): void;
  sync(): void;
  close(): void;
}

/** Opens or makes a table, keeping only its first `rowCount` rows. */
export function continueTable(path: string, kept: TableShape): TableWriter {
  const shape = { ...kept };
  const end = (): number => HEADER_BYTES + 8 * shape.rowCount * shape.columnCount;
  const { O_CREAT, O_WRONLY } = fs.constants;
  const descriptor = onFile(path, () => fs.openSync(path, O_WRONLY | O_CREAT));
  function write(bytes: NodeJS.ArrayBufferView, position: number): void {
    for (let done = 0; done < bytes.byteLength;) {
      const rest = bytes.byteLength - done;
      done += onFile(path, () => fs.writeSync(descriptor, bytes, done, rest, position + done));
    }
  }
  write(headerOf(shape), 0);
  fs.ftruncateSync(descriptor, end());
  return {
    shape,
    append(values) {
      write(values, end());
      shape.rowCount += values.length / shape.columnCount;
      write(headerOf(shape), 0);
    },
    sync: () => onFile(path, () => fs.fdatasyncSync(descriptor)),
    close: () => fs.closeSync(descriptor),
  };
}
