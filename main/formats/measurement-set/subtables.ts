import { InputError, type Warn } from '../../science/errors.ts';
import { range } from '../../science/numerics/indices.ts';
import type { Table } from '../casa-table/table.ts';

/** A Measurement Set that is being opened. */
export interface OpenSet {
  main: Table;
  /** pyuvdata's sets follow its own conventions, and say so in their history. */
  isFromPyuvdata: boolean;
  warn: Warn;
}

/** Reads a subtable and closes it. Undefined if the set has none of that name. */
export function fromOptionalSubtable<T>(
  main: Table,
  name: string,
  read: (table: Table) => T,
): T | undefined {
  const table = main.subtable(name);
  try {
    return table && read(table);
  } finally {
    table?.close();
  }
}

export function fromSubtable<T extends object>(
  main: Table,
  name: string,
  read: (table: Table) => T,
): T {
  const result = fromOptionalSubtable(main, name, read);
  if (result) return result;
  const cause = `expected a Measurement Set with its ${name} table, found none. Copy the whole folder.`;
  throw new InputError(cause, { file: main.path });
}

/** @param column one that the table must have, whose storage vouches for the number of rows */
export function rowsOf(table: Table, column: string): number[] {
  table.column(column);
  return [...range(0, table.rowCount)];
}

/** Checks that the numbers in a column are rows of another table. */
export function requireRowsOf(
  table: Table,
  column: string,
  ids: ArrayLike<number>,
  other: string,
  rowCount: number,
): void {
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] >= 0 && ids[row] < rowCount) continue;
    const cause = `expected one of the ${rowCount} rows of ${other}, found ${ids[row]}. The tables do not belong together.`;
    throw new InputError(cause, table.column(column).place);
  }
}
