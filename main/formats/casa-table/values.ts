import { InputError } from '../../science/errors.ts';
import { numbersIn } from './aips-stream.ts';
import {
  type Column,
  type NumericType,
  requireShape,
  type Shape,
  valueBytes,
  valueCount,
} from './column.ts';
import { keywordTexts, nestedKeywords } from './keywords.ts';
import type { Table } from './table.ts';

function numericType({ type, place }: Column): NumericType {
  if (type !== 'string' && type !== 'record') return type;
  throw new InputError(`expected numbers, found values of type ${type}.`, place);
}

function readRows(column: Column, row: number, count: number, shape: Shape): ArrayLike<number> {
  const type = numericType(column);
  if (count > 0) requireShape(column.place, row, column.shape(row), shape);
  const length = valueCount(shape);
  const bytes = new Uint8Array(count * length * valueBytes(type));
  if (bytes.length > 0) column.read({ type, row, count, shape, first: 0, length }, bytes);
  return numbersIn(bytes, type);
}

/** Every row of a column whose cells have one shape. Booleans are 0 and 1. */
export function columnNumbers(table: Table, name: string, shape: Shape = []): ArrayLike<number> {
  return readRows(table.column(name), 0, table.rowCount, shape);
}

/** One cell, flat; empty if it was never written. */
export function cellNumbers(table: Table, name: string, row: number): number[] {
  const column = table.column(name);
  const shape = column.shape(row);
  return shape ? Array.from(readRows(column, row, 1, shape)) : [];
}

export function cellStrings(table: Table, name: string, row: number): string[] {
  const column = table.column(name);
  if (column.type === 'string') return column.strings(row);
  throw new InputError(`expected text, found values of type ${column.type}.`, column.place);
}

export function cellString(table: Table, name: string, row: number): string {
  return cellStrings(table, name, row).join(' ');
}

/** The reference frame of a measure, such as `J2000` or `UTC`: the column's, or the row's own. */
export function measureFrame(table: Table, name: string, row: number): string | undefined {
  const measure = nestedKeywords(table.columnKeywords(name), 'MEASINFO');
  const frameColumn = keywordTexts(measure, 'VarRefCol').at(0);
  if (frameColumn === undefined) return keywordTexts(measure, 'Ref').at(0);
  if (table.column(frameColumn).type === 'string') return cellString(table, frameColumn, row);
  const code = String(cellNumbers(table, frameColumn, row)[0]);
  const index = keywordTexts(measure, 'TabRefCodes').indexOf(code);
  return keywordTexts(measure, 'TabRefTypes')[index] ?? `number ${code}`;
}
