import type { Cursor } from './cursor.ts';

// The layout is that of Craig Markwardt's "Unofficial Format Specification of the IDL SAVE File".

/** In the order of IDL's type codes. */
const TYPES = [
  'undefined',
  'byte',
  'int16',
  'int32',
  'float32',
  'float64',
  'complex64',
  'string',
  'structure',
  'complex128',
  'pointer',
  'object',
  'uint16',
  'uint32',
  'int64',
  'uint64',
] as const;

export type IdlType = (typeof TYPES)[number];

export interface Descriptor {
  type: IdlType;
  /** The fastest axis first. A scalar has none. */
  dimensions: number[];
  /** A structure's fields. */
  fields: Field[];
}

export interface Field extends Descriptor {
  name: string;
}

/** A named structure is described once in a file, and referred to after that. */
export type NamedStructures = Map<string, Field[]>;

const IS_ARRAY = 4;
const IS_STRUCTURE = 32;
const IS_PREDEFINED = 1;
const IS_CLASS = 2 | 4;
const ARRAY_MARK = 8;
const LONG_ARRAY_MARK = 18;
const STRUCTURE_MARK = 9;
const MOST_DIMENSIONS = 8;
const DEEPEST_NESTING = 64;

export function elementCount(dimensions: number[]): number {
  return dimensions.reduce((product, length) => product * length, 1);
}

function readDimensions(cursor: Cursor): number[] {
  const mark = cursor.integer();
  if (mark !== ARRAY_MARK && mark !== LONG_ARRAY_MARK) {
    throw cursor.damage('the description of an array', `code ${mark}`);
  }
  const size = (): number => (mark === ARRAY_MARK ? cursor.integer() : cursor.longInteger());
  const [, , count] = cursor.list(3, size);
  const rank = cursor.integer();
  cursor.take(8);
  const stored = mark === ARRAY_MARK ? cursor.integer() : MOST_DIMENSIONS;
  const dimensions = cursor.list(stored, size).slice(0, rank);
  if (rank < 1 || dimensions.some((length) => length < 1) || elementCount(dimensions) !== count) {
    throw cursor.damage(
      `dimensions for ${count} elements`,
      dimensions.slice(0, MOST_DIMENSIONS).join(' × ') || 'none',
    );
  }
  return dimensions;
}

function readKind(cursor: Cursor): { type: IdlType; isArray: boolean } {
  const code = cursor.integer();
  const flags = cursor.integer();
  if (!(code in TYPES)) throw cursor.damage('an IDL type', `code ${code}`);
  return { type: TYPES[code], isArray: (flags & (IS_ARRAY | IS_STRUCTURE)) !== 0 };
}

function readFields(cursor: Cursor, named: NamedStructures, depth: number): Field[] {
  if (depth > DEEPEST_NESTING) throw cursor.damage('a structure', 'one nested without end');
  cursor.expect(STRUCTURE_MARK, 'a structure');
  const name = cursor.text();
  const [flags, fieldCount] = cursor.list(3, () => cursor.integer());
  if (flags & IS_PREDEFINED) {
    const known = named.get(name);
    if (known) return known;
    throw cursor.damage('a structure that the file describes', JSON.stringify(name.slice(0, 40)));
  }
  const kinds = cursor.list(fieldCount, () => {
    const offsetIsLong = cursor.integer() === -1;
    if (offsetIsLong) cursor.take(8);
    return readKind(cursor);
  });
  if (fieldCount === 0 || kinds.some(({ type }) => type === 'undefined')) {
    throw cursor.damage('the fields of a structure', 'nothing');
  }
  const names = kinds.map(() => cursor.text());
  const dimensions = kinds.map(({ isArray }) => (isArray ? readDimensions(cursor) : []));
  const fields = kinds.map(({ type }, index) => ({
    name: names[index].toLowerCase(),
    type,
    dimensions: dimensions[index],
    fields: type === 'structure' ? readFields(cursor, named, depth + 1) : [],
  }));
  if (flags & IS_CLASS) {
    // A class lists its own name and its parents, whose fields it already has.
    cursor.text();
    const parents = cursor.list(cursor.integer(), () => cursor.text());
    cursor.list(parents.length, () => readFields(cursor, named, depth + 1));
  }
  named.set(name, fields);
  return fields;
}

export function readDescriptor(cursor: Cursor, named: NamedStructures): Descriptor {
  const { type, isArray } = readKind(cursor);
  const dimensions = isArray && type !== 'undefined' ? readDimensions(cursor) : [];
  return { type, dimensions, fields: type === 'structure' ? readFields(cursor, named, 0) : [] };
}
