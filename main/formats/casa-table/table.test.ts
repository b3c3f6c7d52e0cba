import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { numbersIn } from './aips-stream.ts';
import { type Keywords, type NumericType, sameShape, valueBytes, valueCount } from './column.ts';
import { openTable, type Table } from './table.ts';
import { expectDamageExplained, unpacked } from './testing/archive.ts';
import { cellNumbers, cellStrings, columnNumbers, measureFrame } from './values.ts';

// Tables, and casacore's reading of them, from scripts/peers/casa_tables.py.
const folder = unpacked(
  process.env.FRINGEWORKS_TEST_TABLES ?? join(import.meta.dirname, 'fixtures/tables.tar.gz'),
);
type Cell = { shape: number[]; values: (number | string)[] } | null;
const expected: Record<string, Record<string, Cell[]>> = JSON.parse(
  readFileSync(join(folder, 'casacore.json'), 'utf8'),
);

function withTable<T>(path: string, action: (table: Table) => T) {
  const table = openTable(path);
  try {
    return action(table);
  } finally {
    table.close();
  }
}

function cellsOf(table: Table, name: string): Cell[] {
  const column = table.column(name);
  return Array.from({ length: Math.min(table.rowCount, 10_000) }, (_, row) => {
    const shape = column.shape(row);
    const read = column.type === 'string' ? cellStrings : cellNumbers;
    return shape ? { shape: [...shape], values: read(table, name, row) } : null;
  });
}

function copyOf(name: string) {
  const path = join(scratchFolder(), name);
  cpSync(join(folder, name), path, { recursive: true });
  return path;
}

describe.each(Object.entries(expected))('%s', (tableName, columns) => {
  const path = join(folder, tableName);

  test('every cell is what casacore reads', () => {
    withTable(path, (table) => {
      for (const [name, cells] of Object.entries(columns)) {
        expect.soft(cellsOf(table, name), name).toEqual(cells);
      }
    });
  });

  test('any run of rows, cut anywhere along the last axis, is the same part of its cells', () => {
    withTable(path, (table) => {
      const names = Object.keys(columns).filter((name) => table.column(name).type !== 'string');
      const anyPart = fc.tuple(
        fc.constantFrom(...names),
        fc.nat(table.rowCount - 1),
        fc.nat(),
        fc.nat(),
        fc.nat(),
      );
      fc.assert(
        fc.property(anyPart, ([name, row, more, from, steps]) => {
          const shape = columns[name][row]?.shape;
          if (!shape) return;
          const rest = columns[name].slice(row, row + 1 + (more % table.rowCount));
          const change = rest.findIndex((cell) => !cell || !sameShape(cell.shape, shape));
          const cells = change < 0 ? rest : rest.slice(0, change);
          const [last, step] = [shape.at(-1) ?? 1, valueCount(shape.slice(0, -1))];
          const [first, length] = [
            (from % last) * step,
            (1 + (steps % (last - (from % last)))) * step,
          ];
          const type = table.column(name).type as NumericType;
          const bytes = new Uint8Array(cells.length * length * valueBytes(type));
          table.column(name).read({ type, row, count: cells.length, shape, first, length }, bytes);
          const parts = type.startsWith('complex') ? 2 : 1;
          expect(Array.from(numbersIn(bytes, type))).toEqual(
            cells.flatMap((cell) => cell!.values.slice(parts * first, parts * (first + length))),
          );
        }),
      );
    });
  });

  test('damage is explained or harmless', () => {
    const names = Object.keys(columns);
    expectDamageExplained(path, 40, () =>
      withTable(path, (table) => names.forEach((name) => cellsOf(table, name))),
    );
  });
});

test('keywords nest, and a measure can have a frame for each row', () => {
  withTable(join(folder, 'standard-little'), (table) => {
    const plain = (keywords: Keywords): object =>
      Object.fromEntries(
        [...keywords].map(([key, value]) => [key, value instanceof Map ? plain(value) : value]),
      );
    expect(plain(table.keywords)).toEqual({
      text: 'Ångström',
      nested: { yes: true, deeper: { ratio: 0.25, z: [1, -2] } },
      bits: [1, 0, 1],
      words: ['one', 'two'],
    });
    expect(measureFrame(table, 'double', 0)).toBe('TAI');
    expect([0, 1].map((row) => measureFrame(table, 'float', row))).toEqual(['J2000', 'ICRS']);
  });
});

test('rows that only table.lock counts are read', () => {
  const path = copyOf('standard-little');
  const bytes = readFileSync(join(path, 'table.dat'));
  const rowCount = bytes.readUInt32BE(21);
  bytes.writeUInt32BE(1, 21);
  bytes.writeUInt32BE(1, bytes.lastIndexOf(Buffer.from('fffffffe', 'hex')) + 4);
  writeFileSync(join(path, 'table.dat'), bytes);
  expect(openTable(path).rowCount).toBe(rowCount);
  rmSync(join(path, 'table.lock'));
  expect(openTable(path).rowCount).toBe(1);
});

test('an unknown manager is refused by name, and only for its own columns', () => {
  withTable(join(folder, 'dysco'), (table) => {
    expect(Array.from(columnNumbers(table, 'ANTENNA1'))).toEqual([0, 0]);
    expect(() => table.column('DATA')).toThrow(/column DATA: it is stored by DyscoStMan.*DP3/);
  });
});

test('faults are named', () => {
  expect(() => openTable(copyOf('reference'))).toThrow(
    /refers to .*standard-little, which is missing/,
  );
  expect(() => openTable(join(folder, 'multifile'))).toThrow(/packed into one MultiFile/);
  const path = copyOf('tiled-little');
  const firstCells = () => withTable(path, (table) => cellsOf(table, 'column_complex'));
  truncateSync(join(path, 'table.f0_TSM0'), 100);
  expect(firstCells).toThrow(/table.f0_TSM0: expected at least \d+ bytes, found 100/);
  rmSync(join(path, 'table.f0'));
  expect(firstCells).toThrow(/table.f0: this part of the table is missing/);
  writeFileSync(join(path, 'table.dat'), 'a list of tables');
  expect(firstCells).toThrow(/expected the description of a casacore table/);
  writeFileSync(join(path, 'table.dat'), '');
  expect(firstCells).toThrow(/found an empty file/);
});
