import type { SkyOptions, SkyReader } from '../sky-reader.ts';
import { tableBlocks } from '../text/blocks.ts';
import { hasHeader, type TableKind } from '../text/table.ts';
import { tableComponents } from './components.ts';
import { isTitleOf } from './mapping.ts';
import type { CatalogueTable, TableRow } from './table.ts';

function kindOf({ columns }: SkyOptions): TableKind {
  const has = (keys: string[], role: 'ra' | 'dec'): boolean => {
    const named = columns?.[role]
      ?.at(0)
      ?.split(':')[0]
      .toLowerCase()
      .replace(/[\s-]+/g, '_');
    return keys.some((key) => (named ? key === named : isTitleOf(role, key)));
  };
  return {
    expected:
      'a header such as "name ra dec flux", or the titles of its ra and dec columns to be given',
    isHeader: (keys) => keys.length > 2 && has(keys, 'ra') && has(keys, 'dec'),
  };
}

const TOTAL = /^((grand |sub)?totals?|sum):?$/i;
const BLANK = /^(|nan|n\/?a|null|none|-+)$/i;

function csvTable(file: string, kind: TableKind): CatalogueTable {
  const [{ columns, headerLine }] = tableBlocks(file, kind);
  function* rows(): Generator<TableRow> {
    for (const table of tableBlocks(file, kind)) {
      for (const row of table.rows()) {
        if (TOTAL.test(row.cells[0]))
          throw table.fault('expected a source, found a row of totals. Remove it.', row.line);
        yield {
          place: { file, line: row.line },
          cell: ({ index }) => table.text(row, columns[index]),
          number: ({ index }) =>
            BLANK.test(table.text(row, columns[index]))
              ? NaN
              : table.number(row, columns[index], 'a number'),
        };
      }
    }
  }
  return { place: { file, line: headerLine }, columns, rows };
}

export const csvReader: SkyReader = {
  format: 'text-table',
  recognises: (_, text) => hasHeader(text, kindOf({})),
  read: (file, context) => tableComponents(csvTable(file, kindOf(context)), context),
};
