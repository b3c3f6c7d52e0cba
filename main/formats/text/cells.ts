/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = [';', ',', '\t', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const QUOTED_OR_WORD = /"(?:[^"]|"")*"(?=\s|$)|\S+/g;

function unquote(cell: string): string {
  const text = cell.trim();
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** Splits at delimiters that are outside quotes. */
function splitAt(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter);
  const cells: string[] = [];
  let isOpen = false;
  for (const piece of line.split(delimiter)) {
    if (isOpen) cells[cells.length - 1] += delimiter + piece;
    else cells.push(piece);
    const cell = cells[cells.length - 1];
    isOpen = cell.trimStart().startsWith('"') && cell.split('"').length % 2 === 0;
  }
  return cells;
}

/** A line's cells, unquoted and trimmed, without the empty ones at its end. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  if (delimiter === ' ' && !line.includes('"')) return line.match(/\S+/g) ?? [];
  const pieces = delimiter === ' ' ? line.match(QUOTED_OR_WORD) : splitAt(line, delimiter);
  const cells = pieces?.map(unquote) ?? [];
  while (cells[cells.length - 1] === '') cells.pop();
  return cells;
}

/** One cell of a table that spaces or tabs divide. */
export function spacedCell(text: string): string {
  return text.replace(/[\s"#,;|]+/g, '_').replace(/^[=+@-]/, '_$&') || '_';
}
