import { InputError, type Place } from '../../science/errors.ts';

export interface FieldType {
  datatype: string;
  arraysize?: string;
  /** The integer that stands for a blank. */
  blank?: string;
}

type Cell = string | number;

/** The bytes of an element, and how to read it if it is a plain number. */
const TYPES: Partial<Record<string, [number, ((bytes: Buffer, at: number) => number)?]>> = {
  boolean: [1],
  bit: [1 / 8],
  char: [1],
  unicodeChar: [2],
  floatComplex: [8],
  doubleComplex: [16],
  unsignedByte: [1, (bytes, at) => bytes[at]],
  short: [2, (bytes, at) => bytes.readInt16BE(at)],
  int: [4, (bytes, at) => bytes.readInt32BE(at)],
  long: [8, (bytes, at) => Number(bytes.readBigInt64BE(at))],
  float: [4, (bytes, at) => bytes.readFloatBE(at)],
  double: [8, (bytes, at) => bytes.readDoubleBE(at)],
};

function textOf(datatype: string, bytes: Buffer): string {
  if (datatype === 'unicodeChar')
    return Buffer.from(bytes).swap16().toString('utf16le').split('\0', 1)[0].trim();
  return datatype === 'char' ? bytes.toString().split('\0', 1)[0].trim() : '';
}

/** Rows of the BINARY and BINARY2 encodings, from base64 text in pieces of any length. */
export class BinaryRows {
  readonly #fields: FieldType[];
  readonly #maskBytes: number;
  readonly #place: Place;
  #text = '';
  #bytes = Buffer.alloc(0);

  constructor(fields: FieldType[], hasMask: boolean, place: Place) {
    this.#fields = fields;
    this.#maskBytes = hasMask ? Math.ceil(fields.length / 8) : 0;
    this.#place = place;
  }

  /** Nothing if the row is not whole yet. */
  #rowAt(start: number): { cells: Cell[]; end: number } | undefined {
    const bytes = this.#bytes;
    const cells: Cell[] = [];
    let at = start + this.#maskBytes;
    for (const [index, { datatype, arraysize = '1', blank }] of this.#fields.entries()) {
      const [size, read] = (Object.hasOwn(TYPES, datatype) && TYPES[datatype]) || [NaN];
      const varies = arraysize.endsWith('*');
      if (varies && at + 4 > bytes.length) return undefined;
      const count = varies
        ? bytes.readUInt32BE(at)
        : arraysize.split('x').reduce((all, axis) => all * Number(axis), 1);
      at += varies ? 4 : 0;
      const end = at + Math.ceil(count * size);
      if (!(end >= at)) {
        throw new InputError(
          `expected a known datatype and size, found ${datatype}[${arraysize}].`,
          this.#place,
        );
      }
      if (end > bytes.length) return undefined;
      const cell =
        read && count === 1 ? read(bytes, at) : textOf(datatype, bytes.subarray(at, end));
      const isMasked = this.#maskBytes > 0 && (bytes[start + (index >> 3)] << (index & 7)) & 0x80;
      cells.push(isMasked || (blank !== undefined && String(cell) === blank) ? '' : cell);
      at = end;
    }
    return at > start ? { cells, end: at } : undefined;
  }

  *add(base64: string): Generator<Cell[]> {
    const text = this.#text + base64.replace(/\s+/g, '');
    const whole = text.length - (text.length % 4);
    this.#text = text.slice(whole);
    this.#bytes = Buffer.concat([this.#bytes, Buffer.from(text.slice(0, whole), 'base64')]);
    let start = 0;
    for (let row = this.#rowAt(0); row; row = this.#rowAt(start)) {
      yield row.cells;
      start = row.end;
    }
    this.#bytes = this.#bytes.subarray(start);
  }

  finish(): void {
    if (this.#bytes.length > 0)
      throw new InputError('the binary stream ends within a row.', this.#place);
  }
}
