import { deflateSync } from 'node:zlib';

const CODES = { byte: 1, int16: 2, int32: 3, float32: 4, float64: 5, complex64: 6, complex128: 9 };

export type Saved =
  | { type: keyof typeof CODES; values: ArrayLike<number>; dimensions?: number[] }
  | { type: 'string'; values: string[]; dimensions?: number[] }
  | { type: 'pointer'; values: Saved[]; dimensions?: number[] }
  | { type: 'structure'; fields: Record<string, Saved>; dimensions: [1] };

export const scalar = (type: keyof typeof CODES, value: number): Saved => ({
  type,
  values: [value],
});
export const array = (
  type: keyof typeof CODES,
  values: ArrayLike<number>,
  dimensions = [values.length],
): Saved => ({ type, values, dimensions });
export const text = (value: string): Saved => ({ type: 'string', values: [value] });
export const texts = (values: string[]): Saved => ({
  type: 'string',
  values,
  dimensions: [values.length],
});
export const pointer = (target: Saved): Saved => ({ type: 'pointer', values: [target] });
export const pointers = (values: Saved[]): Saved => ({
  type: 'pointer',
  values,
  dimensions: [values.length],
});
export const structure = (fields: Record<string, Saved>): Saved => ({
  type: 'structure',
  fields,
  dimensions: [1],
});

export interface EncodeOptions {
  compressed?: boolean;
  /** The record headers of IDL 5.4's large files. */
  longOffsets?: boolean;
  /** The array descriptions of arrays past 2 GB. */
  longArrays?: boolean;
}

const words = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer).swap32();
const padded = (bytes: Buffer) => [bytes, Buffer.alloc(-bytes.length & 3)];
const name = (value: string) => [words(Buffer.byteLength(value)), ...padded(Buffer.from(value))];
const countOf = ({ dimensions = [] }: Saved) => dimensions.reduce((a, b) => a * b, 1);

function kind({ type, dimensions }: Saved) {
  const code = { ...CODES, string: 7, structure: 8, pointer: 10 }[type];
  return words(code, (dimensions ? 4 : 0) | (type === 'structure' ? 32 : 0));
}

function shape(value: Saved, { longArrays }: EncodeOptions) {
  const { type, dimensions } = value;
  if (!dimensions) return [];
  const sizes: Record<string, number> = {
    byte: 1,
    int16: 2,
    float64: 8,
    complex64: 8,
    complex128: 16,
  };
  const size = sizes[type] ?? 4;
  const counts = [size, size * countOf(value), countOf(value)];
  const all = [...dimensions, ...Array<number>(8 - dimensions.length).fill(1)];
  const wide = (values: number[]) => values.flatMap((low) => [0, low]);
  return [
    longArrays
      ? words(18, ...wide(counts), dimensions.length, 0, 0, ...wide(all))
      : words(8, ...counts, dimensions.length, 0, 0, 8, ...all),
  ];
}

function fieldsOf(value: Saved, options: EncodeOptions): Buffer[] {
  if (value.type !== 'structure') return [];
  const fields = Object.values(value.fields);
  return [
    words(9, 0, 0, fields.length, 0),
    ...fields.flatMap((field) => [words(0), kind(field)]),
    ...Object.keys(value.fields).flatMap((key) => name(key.toUpperCase())),
    ...fields.flatMap((field) => shape(field, options)),
    ...fields.flatMap((field) => fieldsOf(field, options)),
  ];
}

function contents(value: Saved, heap: Saved[]): Buffer[] {
  if (value.type === 'structure')
    return Object.values(value.fields).flatMap((field) => contents(field, heap));
  if (value.type === 'pointer') return [words(...value.values.map((target) => heap.push(target)))];
  if (value.type === 'string')
    return value.values.flatMap((item) =>
      item ? [words(item.length), ...name(item)] : [words(0)],
    );
  const { type, values } = value;
  if (type === 'byte')
    return [words(values.length), ...padded(Buffer.from(Uint8Array.from(values)))];
  if (type === 'float64' || type === 'complex128')
    return [Buffer.from(new Float64Array(values).buffer).swap64()];
  return [
    Buffer.from(new (type.startsWith('int') ? Int32Array : Float32Array)(values).buffer).swap32(),
  ];
}

/** An IDL save file, for tests. */
export function encodeSave(variables: Record<string, Saved>, options: EncodeOptions = {}) {
  const parts: Buffer[] = [Buffer.from(options.compressed ? 'SR\0\x06' : 'SR\0\x04')];
  const heap: Saved[] = [];
  let size = 4;
  function record(code: number, body: Buffer[], isLong = options.longOffsets) {
    const bytes =
      options.compressed && code !== 6
        ? deflateSync(Buffer.concat(body), { level: 1 })
        : Buffer.concat(body);
    size += (isLong ? 20 : 16) + bytes.length;
    parts.push(isLong ? words(code, 0, size, 0, 0) : words(code, size, 0, 0), bytes);
  }
  const body = (value: Saved) => [
    kind(value),
    ...shape(value, options),
    ...fieldsOf(value, options),
    words(7),
    ...contents(value, heap),
  ];
  if (options.longOffsets) record(17, [], false);
  for (const [key, value] of Object.entries(variables))
    record(2, [...name(key.toUpperCase()), ...body(value)]);
  for (let index = 0; index < heap.length; index++)
    record(16, [words(index + 1, 2), ...body(heap[index])]);
  record(6, []);
  return Buffer.concat(parts);
}
