/** Text, 16-, 32- and 64-bit integers, single, double and single complex, as `vartable` has them. */
export type MiriadType = 'a' | 'j' | 'i' | 'l' | 'r' | 'd' | 'c';

/** Text, or numbers of any stored type. Complex numbers are interleaved pairs. */
export type MiriadValue = string | Float64Array;

/** What a variable or an item can be set to. */
export type MiriadInput = string | number | ArrayLike<number>;

/** The bytes of one element. */
export const ELEMENT_BYTES: Record<MiriadType, number> = {
  a: 1,
  j: 2,
  i: 4,
  l: 8,
  r: 4,
  d: 8,
  c: 8,
};

/** Variables and items have names of at most this length. */
export const LONGEST_NAME = 8;

export function isMiriadType(letter: string): letter is MiriadType {
  return Object.hasOwn(ELEMENT_BYTES, letter);
}

/** A value follows a four-byte label, at the next multiple of its element's size. */
export function labelBytes(type: MiriadType): number {
  return Math.max(4, ELEMENT_BYTES[type]);
}

/** The bytes of one number, which is half of a complex element. */
export function numberBytes(type: MiriadType): number {
  return type === 'c' ? 4 : ELEMENT_BYTES[type];
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

export function numberAt(view: DataView, at: number, type: MiriadType): number {
  if (type === 'd') return view.getFloat64(at);
  if (type === 'r' || type === 'c') return view.getFloat32(at);
  if (type === 'i') return view.getInt32(at);
  if (type === 'j') return view.getInt16(at);
  return type === 'l' ? Number(view.getBigInt64(at)) : view.getUint8(at);
}

export function putNumber(view: DataView, at: number, type: MiriadType, value: number): void {
  if (type === 'd') view.setFloat64(at, value);
  else if (type === 'r' || type === 'c') view.setFloat32(at, value);
  else if (type === 'i') view.setInt32(at, value);
  else if (type === 'j') view.setInt16(at, value);
  else view.setBigInt64(at, BigInt(Math.trunc(value)));
}

export function decodeValue(bytes: Buffer, type: MiriadType): MiriadValue {
  if (type === 'a') return bytes.toString('utf8').replaceAll('\0', '');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const step = numberBytes(type);
  const values = new Float64Array(Math.floor(bytes.length / step));
  for (let index = 0; index < values.length; index++) {
    values[index] = numberAt(view, index * step, type);
  }
  return values;
}

export function encodeValue(value: MiriadInput, type: MiriadType): Buffer {
  if ((type === 'a') !== (typeof value === 'string')) {
    throw new TypeError(`Expected ${type === 'a' ? 'text' : 'numbers'} for MIRIAD type "${type}".`);
  }
  // The format has no value of zero length.
  if (typeof value === 'string') return Buffer.from(value || '\0');
  const values = typeof value === 'number' ? [value] : value;
  const step = numberBytes(type);
  const bytes = Buffer.alloc(values.length * step);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let index = 0; index < values.length; index++) {
    putNumber(view, index * step, type, values[index]);
  }
  return bytes;
}
