import { InputError } from '../../science/errors.ts';
import { type Delimiter, DELIMITERS, splitCells } from './cells.ts';
import { quoted, readText } from './decode.ts';
import { type DecimalMark, parseNumber, provenMark } from './numbers.ts';

export interface Column {
  index: number;
  /** As typed, without its unit. */
  title: string;
  /** The title in lower case, with underscores for spaces and hyphens. */
  key: string;
  /** What follows the title in brackets, in lower case. */
  unit?: string;
}

export interface Row {
  line: number;
  cells: string[];
}

/** How to tell one kind of table. */
export interface TableKind {
  /** Completes "expected …". */
  expected: string;
  isHeader(keys: string[]): boolean;
  /** For a table that may have no header: the titles that a row of values implies, if it is one. */
  titlesOf?(cells: string[]): string[] | undefined;
}

interface Header {
  line: number;
  delimiter: Delimiter;
  columns: Column[];
}

/** Titles and notes may come before a header, up to this many lines. */
const HEADER_SEARCH_LINES = 200;
/** A spreadsheet's error, such as #N/A, starts no comment: its row must be seen and refused. */
const COMMENT_OR_RULE = /^\s*#(?!N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!)|^[\s,;|"=-]*$/;
const TRAILING_UNIT = /\s*[[(]([^[\]()]*)[\])]$/;

function columnsOf(line: string, delimiter: Delimiter): Column[] {
  const uncommented = line.replace(/^\s*#+/, '');
  const text = delimiter === ' ' ? uncommented.replace(/\s+(?=[[(])/g, '') : uncommented;
  const cells = splitCells(text, delimiter).filter((cell) => delimiter !== '\t' || cell !== '');
  return cells.map((cell, index) => {
    const title = cell.replace(TRAILING_UNIT, '');
    const unit = TRAILING_UNIT.exec(cell)?.[1].trim().toLowerCase();
    return { index, title, key: title.toLowerCase().replace(/[\s-]+/g, '_'), unit };
  });
}

function findHeader(lines: string[], kind: TableKind): Header | undefined {
  for (const [index, text] of lines.slice(0, HEADER_SEARCH_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const columns = columnsOf(text.slice(0, 1e5), delimiter);
      if (kind.isHeader(columns.map(({ key }) => key))) {
        return { line: index + 1, delimiter, columns };
      }
    }
  }
  return kind.titlesOf && impliedHeader(lines, kind);
}

/** A header as if it stood just above the rows of values, a damaged first row among them. */
function impliedHeader(lines: string[], kind: TableKind): Header | undefined {
  const rows = lines
    .slice(0, HEADER_SEARCH_LINES)
    .map((text) => text.slice(0, 1e5).replace(/(^|\s)#.*/, ''));
  for (const [index, text] of rows.entries()) {
    // Spaces come before tabs, since such rows often mix the two.
    for (const delimiter of [';', ',', '|', ' ', '\t'] as const) {
      const titles = kind.titlesOf?.(splitCells(text, delimiter));
      if (!titles) continue;
      const numbersIn = (row: string): number =>
        splitCells(row, delimiter).filter((cell) => /^[-+.,\d]*\d(e[-+]?\d+)?$/i.test(cell)).length;
      const least = Math.max(1, numbersIn(text) - 1);
      const line = Math.min(
        index,
        ...rows.slice(0, index).flatMap((row, at) => (numbersIn(row) >= least ? at : [])),
      );
      return { line, delimiter, columns: columnsOf(titles.join(';'), ';') };
    }
  }
  return undefined;
}

function tabCount(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\t'); at >= 0; at = text.indexOf('\t', at + 1)) count++;
  return count;
}

export function hasHeader(text: string, kind: TableKind): boolean {
  return findHeader(text.split('\n', HEADER_SEARCH_LINES), kind) !== undefined;
}

/** A table that a person typed or exported, whose every fault names its line and column. */
export class Table {
  readonly file: string;
  readonly headerLine: number;
  readonly columns: Column[];
  readonly #lines: string[];
  readonly #delimiter: Delimiter;
  readonly #lineOffset: number;
  #mark?: DecimalMark | 'unproven';

  /** @param lineOffset how much further down its file the text lies */
  constructor(file: string, text: string, kind: TableKind, lineOffset = 0) {
    this.#lineOffset = lineOffset;
    this.file = file;
    this.#lines = text.split('\n');
    const header = findHeader(this.#lines, kind);
    if (!header) {
      const first = Math.max(
        0,
        this.#lines.findIndex((line) => /^\s*[^#\s]/.test(line)),
      );
      const found = quoted(this.#lines[first].trim().replace(/\s+/g, ' '));
      throw this.fault(`expected ${kind.expected}, found ${found}.`, first + 1);
    }
    this.headerLine = header.line;
    this.columns = header.columns;
    this.#delimiter = header.delimiter;
  }

  fault(cause: string, line = this.headerLine, column?: Column): InputError {
    const part = column && `column "${column.title}"`;
    return new InputError(cause, { file: this.file, line, part });
  }

  /** The one column whose key matches. */
  column(pattern: RegExp): Column | undefined {
    const [first, second] = this.columns.filter(({ key }) => pattern.test(key)) as Partial<
      Column[]
    >;
    if (!first || !second) return first;
    throw this.fault(`the columns "${first.title}" and "${second.title}" mean the same. Keep one.`);
  }

  requiredColumn(pattern: RegExp, title: string): Column {
    const column = this.column(pattern);
    if (column) return column;
    const titles = this.columns.map((known) => known.title).join(', ');
    throw this.fault(`expected a column "${title}", found only ${titles}.`);
  }

  /** What to multiply a column by, from the factor of each unit. With no unit, it is 1. */
  unitFactor(column: Column, factors: Record<string, number>): number {
    if (!column.unit) return 1;
    const known = Object.keys(factors);
    const unit = known.find((name) => name.toLowerCase() === column.unit);
    if (unit) return factors[unit];
    const cause = `expected a unit among ${known.join(', ')}, found ${quoted(column.unit)}.`;
    throw this.fault(cause, this.headerLine, column);
  }

  /** People who line up columns mix tabs with spaces, so the first reading that fits is taken. */
  #split(text: string): string[] {
    const isSpaced = this.#delimiter === ' ' || this.#delimiter === '\t';
    if (!isSpaced) return splitCells(text, this.#delimiter);
    const fitsTabs = this.#delimiter === '\t' && tabCount(text) === this.columns.length - 1;
    if (fitsTabs) return splitCells(text, '\t');
    const words = splitCells(text.includes('#') ? text.replace(/\s#\s.*/, '') : text, ' ');
    if (words.length === this.columns.length || !text.includes('\t')) return words;
    const cells = splitCells(text, '\t');
    const filled = cells.filter((cell) => cell !== '');
    if (filled.length === this.columns.length) return filled;
    return cells.length === this.columns.length ? cells : words;
  }

  *#filledRows(): Generator<Row> {
    for (let index = this.headerLine; index < this.#lines.length; index++) {
      const text = this.#lines[index];
      if (COMMENT_OR_RULE.test(text)) continue;
      yield { line: this.#lineOffset + index + 1, cells: this.#split(text) };
    }
  }

  /** The rows below the header, without blank ones and comments. */
  *rows(): Generator<Row> {
    const { length } = this.columns;
    for (const row of this.#filledRows()) {
      const isSpaced = this.#delimiter === ' ';
      if (row.cells.length > length || (isSpaced && row.cells.length < length)) {
        const titles = this.columns.map(({ title }) => title).join(', ');
        const cause = `expected ${length} values (${titles}), found ${row.cells.length}.`;
        throw this.fault(cause, row.line);
      }
      yield row;
    }
  }

  /** Set by the first number in the table that can be read only one way. */
  #decimalMark(): DecimalMark | 'unproven' {
    if (this.#mark) return this.#mark;
    for (const { cells } of this.#filledRows()) {
      this.#mark = cells.map(provenMark).find((mark) => mark !== undefined);
      if (this.#mark) return this.#mark;
    }
    return (this.#mark = 'unproven');
  }

  text({ cells }: Row, { index }: Column): string {
    return cells.at(index) ?? '';
  }

  /** @param expected completes "expected …" */
  number(
    row: Row,
    column: Column,
    expected: string,
    accepts: (value: number) => boolean = () => true,
  ): number {
    const text = this.text(row, column);
    const mark = this.#decimalMark();
    if (mark === 'unproven' && /^[^,]*\d,\d{3}$/.test(text)) {
      const cause = `the comma in ${quoted(text)} could mark decimals or thousands. Write a point.`;
      throw this.fault(cause, row.line, column);
    }
    const value = parseNumber(text, mark === ',' ? ',' : '.');
    if (value !== undefined && accepts(value)) return value;
    const isMixed = value === undefined && provenMark(text) !== undefined;
    const hint = isMixed ? ` Other numbers here mark their decimals with "${mark}".` : '';
    throw this.fault(`expected ${expected}, found ${quoted(text)}.${hint}`, row.line, column);
  }
}

export function readTable(file: string, kind: TableKind): Table {
  return new Table(file, readText(file), kind);
}
