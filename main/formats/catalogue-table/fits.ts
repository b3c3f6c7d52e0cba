import type { Hdu } from '../fits/file.ts';
import { FitsTable, type RowRange } from '../fits/table.ts';
import { readField } from '../text/fields.ts';
import type { CatalogueTable, TableColumn, TableRow } from './table.ts';

const ROWS_PER_READ = 2 ** 13;

export function fitsCatalogueTable(hdu: Hdu): CatalogueTable {
  const table = new FitsTable(hdu);
  const file = hdu.file.path;
  /** Columns are read as they are first asked for. */
  function* batch(range: RowRange): Generator<TableRow> {
    const loaded: (string[] | Float64Array | undefined)[] = [];
    const valuesOf = ({ index, title }: TableColumn): string[] | Float64Array =>
      (loaded[index] ??=
        table.columns[index].type === 'A'
          ? table.strings(title, range)
          : table.numbers(title, 1, range));
    for (let at = 0; at < range[1] - range[0]; at++) {
      const place = { file, part: `HDU ${hdu.index}, row ${range[0] + at + 1}` };
      yield {
        place,
        cell: (column) => valuesOf(column)[at],
        number(column) {
          const value = valuesOf(column)[at];
          if (typeof value === 'number') return value;
          return value === ''
            ? NaN
            : readField(value.trim(), { expected: `a number under "${column.title}"` }, place);
        },
      };
    }
  }
  function* rows(): Generator<TableRow> {
    for (let start = 0; start < table.rowCount; start += ROWS_PER_READ) {
      yield* batch([start, Math.min(table.rowCount, start + ROWS_PER_READ)]);
    }
  }
  const columns = table.columns.map(({ name, unit }, index) => ({ index, title: name, unit }));
  return { place: { file, part: `HDU ${hdu.index}` }, columns, rows };
}
