import type { Keyword } from '../../science/visibilities/metadata.ts';
import type { Hdf5File, Item, NumericType } from './file.ts';

// Small values, stored as h5py stores Python's. A `shape` of [] makes a scalar.

function writeArray(
  file: Hdf5File,
  item: Item,
  elementType: NumericType,
  values: ArrayBufferView,
  shape: number[],
): void {
  file.create(item, { elementType, shape });
  file.write(item, values);
}

export function writeFloats(
  file: Hdf5File,
  item: Item,
  values: ArrayLike<number>,
  shape = [values.length],
): void {
  const floats = values instanceof Float64Array ? values : Float64Array.from(values);
  writeArray(file, item, 'float64', floats, shape);
}

/** As 64-bit integers, which NumPy can compute baseline numbers from without overflow. */
export function writeIntegers(
  file: Hdf5File,
  item: Item,
  values: ArrayLike<number>,
  shape = [values.length],
): void {
  const words = new Int32Array(2 * values.length);
  for (let index = 0; index < values.length; index++) {
    words[2 * index] = values[index];
    words[2 * index + 1] = Math.floor(values[index] / 2 ** 32);
  }
  writeArray(file, item, 'int64', words, shape);
}

export function writeStrings(
  file: Hdf5File,
  item: Item,
  values: readonly string[],
  shape = [values.length],
): void {
  const width = values.reduce((widest, text) => Math.max(widest, Buffer.byteLength(text)), 1);
  const bytes = Buffer.alloc(width * values.length);
  values.forEach((text, index) => bytes.write(text, index * width));
  file.create(item, { elementType: 'string', elementBytes: width, shape });
  file.write(item, bytes);
}

export function writeFloat(file: Hdf5File, item: Item, value: number): void {
  writeFloats(file, item, [value], []);
}

export function writeInteger(file: Hdf5File, item: Item, value: number): void {
  writeIntegers(file, item, [value], []);
}

export function writeString(file: Hdf5File, item: Item, value: string): void {
  writeStrings(file, item, [value], []);
}

export function writeKeyword(file: Hdf5File, item: Item, value: Keyword): void {
  if (value === null) {
    file.create(item, { elementType: 'float32' });
  } else if (typeof value === 'string') {
    writeString(file, item, value);
  } else if (typeof value === 'boolean') {
    writeArray(file, item, 'bool', Uint8Array.of(Number(value)), []);
  } else if (typeof value === 'bigint') {
    writeArray(file, item, value < 2n ** 63n ? 'int64' : 'uint64', BigInt64Array.of(value), []);
  } else if (typeof value === 'number') {
    (Number.isSafeInteger(value) ? writeInteger : writeFloat)(file, item, value);
  } else if (!Array.isArray(value)) {
    writeArray(file, item, 'complex128', Float64Array.of(value.real, value.imaginary), []);
  } else if (value.every((element) => typeof element === 'number')) {
    (value.every(Number.isSafeInteger) ? writeIntegers : writeFloats)(file, item, value);
  } else {
    writeStrings(file, item, value);
  }
}

/** Undefined for a type that no keyword can hold. Arrays come back flat. */
export function readKeyword(file: Hdf5File, item: Item): Keyword | undefined {
  const { shape, elementType } = file.describe(item);
  if (!shape) return null;
  const isScalar = shape.length === 0;
  if (elementType === 'string') return isScalar ? file.readString(item) : file.readStrings(item);
  if (elementType.startsWith('complex') && isScalar) {
    const parts = new Float64Array(2);
    file.readInto(item, 'complex128', parts);
    return { real: parts[0], imaginary: parts[1] };
  }
  if (!/^(u?int|float|bool)/.test(elementType)) return undefined;
  if (!isScalar) return [...file.readFloats(item)];
  const value = file.readNumber(item);
  if (elementType === 'bool') return value !== 0;
  if (Number.isSafeInteger(value) || (elementType !== 'int64' && elementType !== 'uint64'))
    return value;
  const exact = elementType === 'int64' ? new BigInt64Array(1) : new BigUint64Array(1);
  file.readInto(item, elementType, exact);
  return exact[0];
}

/** A group's datasets by name, less those in `known`. */
export function readKeywords(
  file: Hdf5File,
  group: string,
  known: ReadonlySet<string> = new Set(),
): Record<string, Keyword> {
  const entries: [string, Keyword][] = [];
  for (const name of file.kind(group) === 'group' ? file.members(group) : []) {
    if (known.has(name) || file.kind(`${group}/${name}`) !== 'dataset') continue;
    const value = readKeyword(file, `${group}/${name}`);
    if (value !== undefined) entries.push([name, value]);
  }
  return Object.fromEntries(entries);
}

export function writeKeywords(
  file: Hdf5File,
  group: string,
  keywords: Record<string, Keyword | undefined>,
): void {
  file.createGroup(group);
  for (const [name, value] of Object.entries(keywords)) {
    // A slash would name a subgroup.
    if (value !== undefined) writeKeyword(file, `${group}/${name.replaceAll('/', '_')}`, value);
  }
}
