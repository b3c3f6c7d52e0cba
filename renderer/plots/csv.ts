export type Cell = string | number;

export interface Table {
  columns: string[];
  rows: Iterable<Cell[]>;
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
function csvCell(cell: Cell): string {
  if (typeof cell === 'number') return String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLines({ columns, rows }: Table): string[] {
  return [columns, ...rows].map((row) => `${row.map(csvCell).join(',')}\r\n`);
}
