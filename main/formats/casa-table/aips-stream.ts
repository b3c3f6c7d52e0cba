import type { InputError, Place } from '../../science/errors.ts';
import { damaged, type NumericType, storedBytes, VALUE_TYPES, valueBytes } from './column.ts';
import { swapBytes, unpackBits } from './table-file.ts';

export const AIPS_MAGIC = 0xbebebebe;

/** Views bytes in this machine's order as numbers. A complex value gives two. */
export function numbersIn(bytes: Uint8Array<ArrayBuffer>, type: NumericType): ArrayLike<number> {
  if (type === 'int64') return Float64Array.from(new BigInt64Array(bytes.buffer), Number);
  return new VALUE_TYPES[type].array(bytes.buffer);
}

/** A cursor over AipsIO, casacore's serialisation: nested objects with a length, name and version. */
export class AipsStream {
  position = 0;
  readonly #bytes: Buffer;
  readonly #place: Place;
  readonly #bigEndian: boolean;

  constructor(bytes: Buffer, place: Place, bigEndian = true) {
    this.#bytes = bytes;
    this.#place = place;
    this.#bigEndian = bigEndian;
  }

  fault(cause: string): InputError {
    return damaged(this.#place, cause);
  }

  /** Moves on, and gives the position passed. */
  skip(length: number): number {
    const left = this.#bytes.length - this.position;
    if (!(length >= 0 && length <= left)) {
      throw this.fault(`expected ${length} more bytes, found ${Math.max(0, left)}.`);
    }
    this.position += length;
    return this.position - length;
  }

  take(length: number): Buffer {
    return this.#bytes.subarray(this.skip(length), this.position);
  }

  boolean(): boolean {
    return (this.#bytes[this.skip(1)] & 1) === 1;
  }

  int32(): number {
    const start = this.skip(4);
    return this.#bigEndian ? this.#bytes.readInt32BE(start) : this.#bytes.readInt32LE(start);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  int64(): number {
    const [first, second] = [this.int32(), this.int32()];
    return this.#bigEndian ? first * 2 ** 32 + (second >>> 0) : second * 2 ** 32 + (first >>> 0);
  }

  /** Later versions of many objects widen their counts to 64 bits. */
  count(isWide: boolean): number {
    const count = isWide ? this.int64() : this.uint32();
    if (count < 0) throw this.fault(`expected a count, found ${count}.`);
    return count;
  }

  string(length = this.uint32()): string {
    return this.take(length).toString();
  }

  /** Each item takes at least a byte, so a false count fails before anything is allocated. */
  list<T>(count: number, item: (index: number) => T): T[] {
    this.position = this.skip(count);
    return Array.from({ length: count }, (_, index) => item(index));
  }

  numbers(type: NumericType, count: number): number[] {
    const stored = this.take(storedBytes(type, count));
    const bytes = new Uint8Array(count * valueBytes(type));
    if (type === 'bool') unpackBits(stored, 0, bytes);
    else bytes.set(stored);
    if (this.#bigEndian) swapBytes(bytes, type);
    return Array.from(numbersIn(bytes, type));
  }

  /** Reads the object called `name`, or `name<type>`, and moves to its end. */
  object<T>(name: string, body: (version: number, end: number) => T): T {
    let length = this.uint32();
    if (length === AIPS_MAGIC) length = this.uint32();
    const start = this.position - 4;
    const nameLength = this.uint32();
    const found = nameLength < 64 ? this.string(nameLength) : '';
    if (found !== name && !found.startsWith(`${name}<`)) {
      const what = /^[\w<> ]+$/.test(found) ? `"${found}"` : 'other bytes';
      throw this.fault(`expected a ${name} object, found ${what}.`);
    }
    if (start + length > this.#bytes.length) {
      const left = this.#bytes.length - start;
      throw this.fault(`expected ${length} bytes in its ${name} object, found ${left}.`);
    }
    const result = body(this.uint32(), start + length);
    if (this.position > start + length) {
      throw this.fault(`expected ${length} bytes in its ${name} object, found more.`);
    }
    this.position = start + length;
    return result;
  }

  skipObject(name: string): void {
    this.object(name, () => undefined);
  }

  shape(): number[] {
    return this.object('IPosition', (version) =>
      this.numbers(version > 1 ? 'int64' : 'int32', this.uint32()),
    );
  }

  /** A list of integers, whose width follows from its length. */
  block(): number[] {
    return this.object('Block', (_, end) => {
      const count = this.uint32();
      return this.numbers(end - this.position === 8 * count ? 'int64' : 'uint32', count);
    });
  }
}
