import { textCell } from '../../formats/plan/csv.ts';
import { writePieces } from '../../formats/text/writing.ts';

export type CsvRow = (string | number | undefined)[];

function cellOf(value: CsvRow[number]): string {
  if (typeof value !== 'string') return value === undefined ? '' : String(value);
  return /^\w[\w .:-]*$/.test(value) ? value : textCell(value);
}

export function writeCsv(path: string, titles: string[], rows: Iterable<CsvRow>): void {
  function* lines(): Generator<string> {
    yield `${titles.map(cellOf).join()}\n`;
    for (const row of rows) yield `${row.map(cellOf).join()}\n`;
  }
  writePieces(path, lines());
}
