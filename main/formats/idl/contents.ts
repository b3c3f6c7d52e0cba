import type { Cursor } from './cursor.ts';
import { type Descriptor, elementCount, type IdlType } from './descriptors.ts';

/** Decodes `count` elements from `first` on. Complex numbers are interleaved pairs. */
export type NumberSource = (first: number, count: number) => Float64Array;

/** A value's elements. Pointers are numbers: places in the file's heap. */
export interface Contents {
  descriptor: Descriptor;
  numbers?: NumberSource;
  texts?: string[];
  /** [element][field] */
  structures?: Contents[][];
}

/** The stored bytes of one element. 16-bit integers are widened to 32. */
function storedBytes(type: IdlType): number {
  if (type === 'byte') return 1;
  if (type === 'complex128') return 16;
  return type.endsWith('64') ? 8 : 4;
}

function decodeNumbers(view: DataView, at: number, count: number, type: IdlType): Float64Array {
  const values = new Float64Array(type.startsWith('complex') ? 2 * count : count);
  if (type === 'float32' || type === 'complex64') {
    for (let index = 0; index < values.length; index++)
      values[index] = view.getFloat32(at + 4 * index);
  } else if (type === 'float64' || type === 'complex128') {
    for (let index = 0; index < values.length; index++)
      values[index] = view.getFloat64(at + 8 * index);
  } else {
    const step = storedBytes(type);
    for (let index = 0; index < count; index++)
      values[index] = integerAt(view, at + step * index, type);
  }
  return values;
}

function integerAt(view: DataView, at: number, type: IdlType): number {
  if (type === 'byte') return view.getUint8(at);
  if (type === 'int16') return view.getInt16(at + 2);
  if (type === 'uint16') return view.getUint16(at + 2);
  if (type === 'uint32') return view.getUint32(at);
  if (type === 'int64') return Number(view.getBigInt64(at));
  return type === 'uint64' ? Number(view.getBigUint64(at)) : view.getInt32(at);
}

/** Text that is not empty has its length twice. */
function readText(cursor: Cursor): string {
  return cursor.integer() === 0 ? '' : cursor.text();
}

function readNumbers(
  cursor: Cursor,
  type: IdlType,
  count: number,
  leaveInFile: boolean,
): NumberSource {
  // Bytes are preceded by their count, which IDL 8.0 gets wrong.
  if (type === 'byte') cursor.integer();
  const step = storedBytes(type);
  const { window, position } = cursor;
  if (leaveInFile) {
    cursor.require(count * step);
    return (first, wanted) => {
      const at = window.move(position + first * step, wanted * step);
      return decodeNumbers(window.view, at, wanted, type);
    };
  }
  const at = cursor.take(count * step);
  const values = decodeNumbers(window.view, at, count, type);
  const width = values.length / count;
  return (first, wanted) => values.slice(first * width, (first + wanted) * width);
}

/** Decodes a value. A numeric array outside any structure stays in the file until it is asked for. */
export function readContents(cursor: Cursor, descriptor: Descriptor, isField = false): Contents {
  const { type, dimensions, fields } = descriptor;
  const count = elementCount(dimensions);
  if (type === 'undefined') return { descriptor };
  if (type === 'string') return { descriptor, texts: cursor.list(count, () => readText(cursor)) };
  if (type === 'structure') {
    const readElement = (): Contents[] => fields.map((field) => readContents(cursor, field, true));
    return { descriptor, structures: cursor.list(count, readElement) };
  }
  const isReference = type === 'pointer' || type === 'object';
  return {
    descriptor,
    numbers: readNumbers(cursor, type, count, !isField && !isReference && count > 1),
  };
}
