import { bytesOf } from '../../numerics/bytes.ts';
import type { Rows } from '../metadata.ts';

export type Column = Int32Array | Float64Array;

export const columnNames = (rows: Rows): (keyof Rows)[] =>
  (Object.keys(rows) as (keyof Rows)[]).filter((name) => rows[name]);

export const widthOf = (name: keyof Rows): number => (name === 'uvw' ? 3 : 1);

/** A column of the same type as `like`, over a buffer. */
export function columnOver(
  like: Column,
  buffer: ArrayBufferLike,
  byteOffset: number,
  length: number,
): Column {
  return like instanceof Int32Array
    ? new Int32Array(buffer, byteOffset, length)
    : new Float64Array(buffer, byteOffset, length);
}

/** The pieces end to end. Where they lie so in memory already, nothing is copied. */
export function concatenated(pieces: Column[]): Column {
  const [first] = pieces;
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const follows = (piece: Column, last: number): boolean =>
    piece.buffer === first.buffer &&
    piece.byteOffset === pieces[last].byteOffset + pieces[last].byteLength;
  if (pieces.slice(1).every(follows))
    return columnOver(first, first.buffer, first.byteOffset, length);
  const whole = columnOver(first, new ArrayBuffer(length * first.BYTES_PER_ELEMENT), 0, length);
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/**
 * Points each column of `part` at the same values in `whole`, from the row `first` on, so that they
 * are held once. A column whose values differ there keeps its own.
 */
export function shareColumns(part: Rows, whole: Rows, first: number): void {
  for (const name of columnNames(part)) {
    const own = part[name];
    const start = first * widthOf(name);
    const shared = own && whole[name]?.subarray(start, start + own.length);
    if (own && shared && Buffer.compare(bytesOf(own), bytesOf(shared)) === 0) {
      Object.assign(part, { [name]: shared });
    }
  }
}
