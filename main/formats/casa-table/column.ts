import { InputError, type Place } from '../../science/errors.ts';

/** casacore's number for each type, the array that holds it, and how many numbers make a value. */
export const VALUE_TYPES = {
  bool: { code: 0, array: Uint8Array, parts: 1 },
  int8: { code: 1, array: Int8Array, parts: 1 },
  uint8: { code: 2, array: Uint8Array, parts: 1 },
  int16: { code: 3, array: Int16Array, parts: 1 },
  uint16: { code: 4, array: Uint16Array, parts: 1 },
  int32: { code: 5, array: Int32Array, parts: 1 },
  uint32: { code: 6, array: Uint32Array, parts: 1 },
  float32: { code: 7, array: Float32Array, parts: 1 },
  float64: { code: 8, array: Float64Array, parts: 1 },
  complex64: { code: 9, array: Float32Array, parts: 2 },
  complex128: { code: 10, array: Float64Array, parts: 2 },
  int64: { code: 29, array: BigInt64Array, parts: 1 },
} as const;

export type NumericType = keyof typeof VALUE_TYPES;
export type ValueType = NumericType | 'string' | 'record';

const TYPE_OF_CODE = new Map<number, ValueType>([
  ...Object.entries(VALUE_TYPES).map(([type, { code }]) => [code, type as ValueType] as const),
  [11, 'string'],
  [25, 'record'],
]);

export function typeOfCode(code: number): ValueType | undefined {
  return TYPE_OF_CODE.get(code);
}

/** In memory, where a boolean takes a byte. */
export function valueBytes(type: NumericType): number {
  return VALUE_TYPES[type].array.BYTES_PER_ELEMENT * VALUE_TYPES[type].parts;
}

/** On disk, where a boolean takes a bit. */
export function storedBytes(type: NumericType, count: number): number {
  return type === 'bool' ? Math.ceil(count / 8) : count * valueBytes(type);
}

/** The lengths of a cell's axes, fastest first. A scalar has none. */
export type Shape = readonly number[];

export function valueCount(shape: Shape): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

export function describeCell(shape: Shape | undefined): string {
  if (!shape) return 'no value';
  return shape.length === 0 ? 'a single value' : `${shape.join(' × ')} values`;
}

export type KeywordValue = string | number | boolean | string[] | number[] | Keywords;

/** A keyword that names another table holds that table's stored name. */
export type Keywords = Map<string, KeywordValue>;

export interface ColumnDescription {
  name: string;
  type: ValueType;
  keywords: Keywords;
  /** Absent when each row has its own. */
  shape?: Shape;
  /** A scalar, or an array that is stored among the rows and not in a file of arrays. */
  isDirect: boolean;
  /** Zero for strings of any length. */
  longestString: number;
  place: Place;
}

/** Consecutive rows whose cells share a shape, and the part of each cell that is wanted. */
export interface CellRun {
  type: NumericType;
  row: number;
  count: number;
  shape: Shape;
  /** The first value and the number of values: whole steps along the cell's last axis. */
  first: number;
  length: number;
}

/** What a storage manager offers for one column. */
export interface Cells {
  /** Undefined for a cell that was never written. */
  shape(row: number): Shape | undefined;
  /** Fills the start of `target` in this machine's byte order, a byte for each boolean. */
  read(run: CellRun, target: Uint8Array): void;
  strings(row: number): string[];
}

export type Column = Pick<ColumnDescription, 'name' | 'type' | 'place'> & Cells;

export function damaged(place: Place, cause: string): InputError {
  return new InputError(`${cause} The table is damaged; copy or export it again.`, place);
}

export function requireShape(
  place: Place,
  row: number,
  found: Shape | undefined,
  expected: Shape,
): void {
  if (found && sameShape(found, expected)) return;
  const cause = `expected ${describeCell(expected)} in row ${row}, found ${describeCell(found)}.`;
  throw damaged(place, cause);
}

/** The last of some ascending starts that is at or before `row`; −1 if there is none. */
export function spanOf(starts: ArrayLike<number>, row: number): number {
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (starts[middle] <= row) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * Cuts a run where it passes from one span of rows to the next.
 *
 * @param starts the first row of each span, and then the row after the last
 */
export function splitRun(
  starts: ArrayLike<number>,
  run: CellRun,
  target: Uint8Array,
  visit: (span: number, part: CellRun, target: Uint8Array) => void,
): void {
  const rowBytes = run.length * valueBytes(run.type);
  const end = run.row + run.count;
  for (let row = run.row, span = spanOf(starts, row); row < end; span++) {
    const count = Math.min(starts[span + 1], end) - row;
    const part = { ...run, row: row - starts[span], count };
    if (count > 0) visit(span, part, target.subarray((row - run.row) * rowBytes));
    row += count;
  }
}

/** Checks that spans start at row 0, ascend, and reach the end of the table. */
export function requireSpans(place: Place, starts: number[], rowCount: number): void {
  if (starts[0] !== 0 || starts.some((start, span) => start < starts[span - 1])) {
    throw damaged(place, 'expected an index of ascending rows, found them out of order.');
  }
  const covered = starts[starts.length - 1];
  if (covered >= rowCount) return;
  throw damaged(place, `expected the table's ${rowCount} rows, found ${covered}.`);
}
