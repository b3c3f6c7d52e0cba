import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Place } from '../../science/errors.ts';
import { statInput } from '../files/access.ts';
import { FileWindow, viewOf } from '../files/window.ts';
import {
  type CellRun,
  damaged,
  type NumericType,
  VALUE_TYPES,
  valueBytes,
  valueCount,
} from './column.ts';

/** Small reads are served from one read of this size. */
const WINDOW_BYTES = 2 ** 15;
const LONGEST_READ = 2 ** 18;

/** One of a table's files. Every read is checked against its size. */
export class TableFile {
  readonly place: Place;
  readonly size: number;
  #window?: FileWindow;

  constructor(path: string) {
    this.place = { file: path };
    if (!existsSync(path)) {
      throw new InputError('this part of the table is missing. Copy the whole folder.', this.place);
    }
    this.size = statInput(path).size;
  }

  require(position: number, length: number): void {
    if (position >= 0 && length >= 0 && position + length <= this.size) return;
    const found = this.size === 0 ? 'an empty file' : `${this.size}`;
    throw damaged(this.place, `expected at least ${position + length} bytes, found ${found}.`);
  }

  /** The bytes hold until the next read. */
  view(position: number, length: number): Buffer {
    this.require(position, length);
    this.#window ??= new FileWindow(this.place.file, WINDOW_BYTES);
    return this.#window.slice(position, length);
  }

  bytes(position: number, length: number): Buffer {
    return Buffer.from(this.view(position, length));
  }

  copy(position: number, target: Uint8Array): void {
    this.require(position, target.length);
    for (let done = 0; done < target.length; done += LONGEST_READ) {
      target.set(this.view(position + done, Math.min(LONGEST_READ, target.length - done)), done);
    }
  }

  close(): void {
    this.#window?.close();
    this.#window = undefined;
  }
}

/** The files of one table, each opened when it is first needed. */
export class TableFolder {
  readonly #files = new Map<string, TableFile>();
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  file(name: string): TableFile {
    const file = this.#files.get(name) ?? new TableFile(join(this.path, name));
    this.#files.set(name, file);
    return file;
  }

  close(): void {
    for (const file of this.#files.values()) file.close();
  }
}

/** Bits are stored least significant first. */
export function unpackBits(packed: Uint8Array, firstBit: number, target: Uint8Array): void {
  const words = viewOf(target);
  const wholeBytes = firstBit === 0 ? target.length >>> 3 : 0;
  for (let index = 0; index < wholeBytes; index++) {
    // The product spreads four bits over four bytes.
    words.setInt32(8 * index, ((packed[index] & 15) * 0x204081) & 0x01010101, true);
    words.setInt32(8 * index + 4, ((packed[index] >>> 4) * 0x204081) & 0x01010101, true);
  }
  for (let index = 8 * wholeBytes; index < target.length; index++) {
    const bit = firstBit + index;
    target[index] = (packed[bit >>> 3] >>> (bit & 7)) & 1;
  }
}

export function swapBytes(values: Uint8Array, type: NumericType): void {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.length);
  const width = VALUE_TYPES[type].array.BYTES_PER_ELEMENT;
  if (width === 2) bytes.swap16();
  if (width === 4) bytes.swap32();
  if (width === 8) bytes.swap64();
}

/** Where an unbroken series of values begins. */
export interface Series {
  file: TableFile;
  position: number;
  bigEndian: boolean;
}

/** Fills `target` with the values of a series from number `first` on. */
export function readValues(
  { file, position, bigEndian }: Series,
  type: NumericType,
  first: number,
  target: Uint8Array,
): void {
  if (type === 'bool') {
    const byteCount = Math.ceil(((first % 8) + target.length) / 8);
    unpackBits(file.view(position + Math.floor(first / 8), byteCount), first % 8, target);
    return;
  }
  file.copy(position + first * valueBytes(type), target);
  if (bigEndian) swapBytes(target, type);
}

/** Reads a run of cells that lie one after another in a series. */
export function readAdjacentCells(series: Series, run: CellRun, target: Uint8Array): void {
  const cellLength = valueCount(run.shape);
  const isWhole = run.length === cellLength;
  const bytes = (isWhole ? run.count : 1) * run.length * valueBytes(run.type);
  for (let step = 0; step < (isWhole ? 1 : run.count); step++) {
    const first = (run.row + step) * cellLength + run.first;
    readValues(series, run.type, first, target.subarray(step * bytes, (step + 1) * bytes));
  }
}
