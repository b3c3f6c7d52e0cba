import { BLOCK_BYTES, CARD_BYTES, type CardValue } from './cards.ts';

/** A number that is written with a decimal point even when it is whole. */
export interface RealValue {
  float: number;
}

export const real = (value: number | undefined): RealValue | undefined =>
  value === undefined ? undefined : { float: value };

/**
 * An undefined value leaves the card out. `HISTORY` and `COMMENT` take text of any length and any
 * number of lines. A name that is long or not in capitals is written after `HIERARCH`.
 */
export type Card = [name: string, value: CardValue | RealValue | undefined, comment?: string];

const COMMENTARY_COLUMNS = 72;
const FIXED_VALUE_COLUMNS = 20;

/** Leaves room for the longest number. */
const LONGEST_KEYWORD = 44;

/** FITS holds printable ASCII only, so anything else is spelled as its code. */
export function asciiText(text: string): string {
  const spell = (letter: string): string =>
    `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\t\r\n]/g, ' ').replace(/[^ -~]/g, spell);
}

function formatReal(value: number): string {
  if (!Number.isFinite(value)) return `'${value}'`;
  const [digits, exponent] = String(value).split('e');
  return (digits.includes('.') ? digits : `${digits}.0`) + (exponent ? `E${exponent}` : '');
}

function formatValue(value: Exclude<Card[1], string | undefined>): string {
  if (value === null) return '';
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') {
    return Number.isSafeInteger(value) ? String(value) : formatReal(value);
  }
  if ('float' in value) return formatReal(value.float);
  return `(${formatReal(value.real)}, ${formatReal(value.imaginary)})`;
}

/** A long string goes on in `CONTINUE` cards, each piece but the last ending in an ampersand. */
function stringCards(start: string, text: string): string[] {
  const letters = [...asciiText(text)].map((letter) => (letter === "'" ? "''" : letter));
  const whole = `${start}'${letters.join('').padEnd(8)}'`;
  if (whole.length <= CARD_BYTES) return [whole];
  const cards: string[] = [];
  let card = `${start}'`;
  for (const letter of letters) {
    if (card.length + letter.length + 2 > CARD_BYTES) {
      cards.push(`${card}&'`);
      card = "CONTINUE  '";
    }
    card += letter;
  }
  return [...cards, `${card}'`];
}

function commentaryCards(name: string, text: string): string[] {
  const cards: string[] = [];
  for (const line of text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/)) {
    let rest = asciiText(line).trimEnd();
    do {
      const space =
        rest.length > COMMENTARY_COLUMNS ? rest.lastIndexOf(' ', COMMENTARY_COLUMNS) : 0;
      cards.push(`${name} ${rest.slice(0, space > 0 ? space : COMMENTARY_COLUMNS)}`);
      rest = rest.slice(space > 0 ? space + 1 : COMMENTARY_COLUMNS);
    } while (rest !== '');
  }
  return cards;
}

function formatCard([name, value, comment]: Card): string[] {
  if (value === undefined) return [];
  if (typeof value === 'string' && (name === 'HISTORY' || name === 'COMMENT')) {
    return commentaryCards(name, value);
  }
  const isStandard = /^[A-Z0-9_-]{1,8}$/.test(name);
  const longName = asciiText(name)
    .replace(/^HIERARCH /, '')
    .replaceAll('=', '_')
    .slice(0, LONGEST_KEYWORD);
  const start = isStandard ? `${name.padEnd(8)}= ` : `HIERARCH ${longName}= `;
  const cards =
    typeof value === 'string'
      ? stringCards(start, value)
      : [start + formatValue(value).padStart(isStandard ? FIXED_VALUE_COLUMNS : 0)];
  if (comment && cards.length === 1) cards[0] += ` / ${asciiText(comment)}`;
  return cards;
}

/** Whole blocks, ending with `END`. */
export function encodeHeader(cards: readonly Card[]): Buffer {
  const lines = cards.flatMap(formatCard);
  if (lines.some((line) => line.startsWith('CONTINUE  '))) {
    lines.push(...formatCard(['LONGSTRN', 'OGIP 1.0', 'Long strings go on in CONTINUE cards']));
  }
  const text = [...lines, 'END'].map((line) => line.slice(0, CARD_BYTES).padEnd(CARD_BYTES));
  const bytes = Buffer.alloc(
    Math.ceil((text.length * CARD_BYTES) / BLOCK_BYTES) * BLOCK_BYTES,
    ' ',
  );
  bytes.write(text.join(''), 'latin1');
  return bytes;
}

/** A linear axis whose first pixel is the reference. */
export function linearAxisCards(axis: number, type: string, first: number, step: number): Card[] {
  return [
    [`CTYPE${axis}`, type],
    [`CRVAL${axis}`, real(first)],
    [`CDELT${axis}`, real(step)],
    [`CRPIX${axis}`, real(1)],
  ];
}
