import type { Placeholder, TypedArrayName } from './types.ts';

const ALIGNMENT = 8;
const LENGTH_BYTES = 4;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** A value as JSON followed by its typed arrays. `Placeholder` describes the layout. */
export function encodeWithArrays(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: { bytes: Uint8Array; offset: number }[] = [];
  let arrayBytes = 0;

  function placeholderOf(array: Uint8Array): Placeholder {
    const offset = arrayBytes;
    arrays.push({
      bytes: new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
      offset,
    });
    arrayBytes += aligned(array.byteLength);
    return { $array: array[Symbol.toStringTag] as TypedArrayName, offset, length: array.length };
  }

  const json = JSON.stringify(value ?? null, (_, item: unknown) => {
    if (ArrayBuffer.isView(item)) return placeholderOf(item as Uint8Array);
    return typeof item === 'number' && !Number.isFinite(item) ? { $number: String(item) } : item;
  });
  const text = new TextEncoder().encode(json);
  const arraysStart = aligned(LENGTH_BYTES + text.length);
  const encoded = new Uint8Array(arraysStart + arrayBytes).fill(0x20, LENGTH_BYTES, arraysStart);
  new DataView(encoded.buffer).setUint32(0, arraysStart - LENGTH_BYTES, true);
  encoded.set(text, LENGTH_BYTES);
  for (const { bytes, offset } of arrays) encoded.set(bytes, arraysStart + offset);
  return encoded;
}
