/** Bits in a value, negative for floating point. */
export const BITPIX_VALUES = [8, 16, 32, 64, -32, -64] as const;
export type Bitpix = (typeof BITPIX_VALUES)[number];

export type Floats = Float32Array | Float64Array;

export const bytesPerValue = (bitpix: Bitpix): number => Math.abs(bitpix) / 8;

const STORED_AS = {
  8: Uint8Array,
  16: Int16Array,
  32: Int32Array,
  64: BigInt64Array,
  '-32': Float32Array,
  '-64': Float64Array,
};

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** FITS is big-endian, and every machine that Fringeworks runs on is little-endian. */
export function swapBytes(bytes: Buffer, bitpix: Bitpix): Buffer {
  const size = bytesPerValue(bitpix);
  if (size === 1) return bytes;
  return size === 2 ? bytes.swap16() : size === 4 ? bytes.swap32() : bytes.swap64();
}

/** Fills `target` with the big-endian values that `fill` puts in the bytes it is given. */
export function decodeInto(target: Floats, bitpix: Bitpix, fill: (bytes: Buffer) => void): void {
  const Stored = STORED_AS[bitpix];
  const stored = target instanceof Stored ? target : new Stored(target.length);
  const bytes = bytesOf(stored);
  fill(bytes);
  swapBytes(bytes, bitpix);
  if (stored instanceof BigInt64Array) target.set(Array.from(stored, Number));
  else if (stored !== target) target.set(stored);
}

export function encodeNumbers(values: ArrayLike<number>, bitpix: Bitpix): Buffer {
  const stored =
    bitpix === 64
      ? BigInt64Array.from(Array.from(values, (value) => BigInt(Math.round(value))))
      : new STORED_AS[bitpix](values);
  return swapBytes(bytesOf(stored), bitpix);
}

/** physical = zero + scale · stored. The stored integer `blank` stands for NaN. */
export interface Scaling {
  scale: number;
  zero: number;
  blank?: number;
}

export function applyScaling(values: Floats, { scale, zero, blank }: Scaling): void {
  if (scale === 1 && zero === 0 && blank === undefined) return;
  const missing = blank ?? NaN;
  for (let index = 0; index < values.length; index++) {
    values[index] = values[index] === missing ? NaN : zero + scale * values[index];
  }
}

export const product = (lengths: readonly number[]): number =>
  lengths.reduce((total, length) => total * length, 1);
