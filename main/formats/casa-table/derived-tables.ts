import { runsOf } from '../../science/numerics/indices.ts';
import { type Column, damaged, spanOf, splitRun, valueBytes } from './column.ts';
import type { Table } from './table.ts';

/**
 * Some rows of another table, in any order.
 *
 * @param names each column's name in the other table
 */
export function referenceTable(
  path: string,
  root: Table,
  rows: number[],
  names: Map<string, string>,
): Table {
  const beyond = rows.find((row) => row < 0 || row >= root.rowCount);
  if (beyond !== undefined) {
    throw damaged(
      { file: path },
      `it refers to row ${beyond} of ${root.path}, which has ${root.rowCount}.`,
    );
  }
  const rootRows = Int32Array.from(rows);
  return {
    ...root,
    path,
    rowCount: rows.length,
    has: (name) => root.has(names.get(name) ?? ''),
    columnKeywords: (name) => root.columnKeywords(names.get(name) ?? name),
    column(name): Column {
      const column = root.column(names.get(name) ?? name);
      return {
        ...column,
        name,
        shape: (row) => column.shape(rootRows[row]),
        strings: (row) => column.strings(rootRows[row]),
        read(run, target) {
          const rowBytes = run.length * valueBytes(run.type);
          for (const { start, count, offset } of runsOf(
            rootRows.subarray(run.row, run.row + run.count),
          )) {
            column.read({ ...run, row: start, count }, target.subarray(offset * rowBytes));
          }
        },
      };
    },
  };
}

/**
 * The rows of several tables, one after another, as in a Multi-MS.
 *
 * @param joinedSubtables those that are joined too; the others are the first table's
 */
export function concatenatedTable(path: string, parts: Table[], joinedSubtables: string[]): Table {
  const starts = [0];
  for (const { rowCount } of parts) starts.push(starts[starts.length - 1] + rowCount);
  return {
    path,
    rowCount: starts[parts.length],
    keywords: parts[0].keywords,
    columnKeywords: parts[0].columnKeywords,
    has: (name) => parts.every((part) => part.has(name)),
    column(name): Column {
      const columns = parts.map((part) => part.column(name));
      const odd = columns.find(({ type }) => type !== columns[0].type);
      if (odd)
        throw damaged(
          odd.place,
          `expected ${columns[0].type} as in the first part, found ${odd.type}.`,
        );
      const within = (row: number): number => row - starts[spanOf(starts, row)];
      return {
        ...columns[0],
        shape: (row) => columns[spanOf(starts, row)].shape(within(row)),
        strings: (row) => columns[spanOf(starts, row)].strings(within(row)),
        read: (run, target) =>
          splitRun(starts, run, target, (span, part, into) => columns[span].read(part, into)),
      };
    },
    subtable(name) {
      if (!joinedSubtables.includes(name)) return parts[0].subtable(name);
      const found = parts.flatMap((part) => part.subtable(name) ?? []);
      return found.length > 0 ? concatenatedTable(found[0].path, found, []) : undefined;
    },
    close: () => parts.forEach((part) => part.close()),
  };
}
