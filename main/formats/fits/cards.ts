import type { ComplexValue } from '../../science/visibilities/metadata.ts';

// The 80-column cards of a header: FITS Standard 4.0, section 4.

export const CARD_BYTES = 80;
export const BLOCK_BYTES = 2880;

/** `null` is a keyword with no value. A `bigint` is an integer past 2⁵³. */
export type CardValue = string | number | bigint | boolean | null | ComplexValue;

export interface ParsedCards {
  /** A repeated keyword keeps its first value. */
  values: Map<string, CardValue>;
  history: string[];
  comments: string[];
}

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:[ED][+-]?\d+)?`;
const REAL = new RegExp(`^${NUMBER}$`, 'i');
const COMPLEX = new RegExp(String.raw`^\(\s*(${NUMBER})\s*,\s*(${NUMBER})\s*\)$`, 'i');

/** Fortran marks a double's exponent with D. */
export const parseFortranNumber = (text: string): number => Number(text.replace(/d/i, 'e'));

/** Some writers leave a quote inside a string undoubled, or leave the last one out. */
function parseString(field: string): string {
  const match = /^'((?:[^']|'')*)'\s*(?:\/|$)/.exec(field) ?? /^'(.*?)'\s*(?:\/|$)/.exec(field);
  const text = match?.[1] ?? /^'([^']*)/.exec(field)?.[1] ?? '';
  return text.replaceAll("''", "'").trimEnd();
}

function parseValue(field: string): CardValue {
  if (field.startsWith("'")) return parseString(field);
  const text = field.split('/', 1)[0].trim();
  if (text === '') return null;
  if (text === 'T' || text === 'F') return text === 'T';
  if (/^[+-]?\d+$/.test(text)) {
    return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  }
  if (REAL.test(text)) return parseFortranNumber(text);
  if (/^[+-]?nan$/i.test(text)) return NaN;
  const parts = COMPLEX.exec(text)?.slice(1).map(parseFortranNumber);
  return parts ? { real: parts[0], imaginary: parts[1] } : text;
}

/** The name and the text after the equals sign, which careless writers put in any column. */
function splitCard(card: string): [name: string, field: string] | undefined {
  const long = /^HIERARCH +([^=]*?) *=(.*)$/.exec(card);
  if (long) return [long[1], long[2].trim()];
  const short = /^([^\s=]+) *=(.*)$/.exec(card);
  return short ? [short[1].toUpperCase(), short[2].trim()] : undefined;
}

export function parseCards(cards: readonly string[]): ParsedCards {
  const parsed: ParsedCards = { values: new Map(), history: [], comments: [] };
  for (let index = 0; index < cards.length; index++) {
    const card = cards[index];
    if (card.startsWith('HISTORY ')) parsed.history.push(card.slice(8).trimEnd());
    else if (card.startsWith('COMMENT ')) parsed.comments.push(card.slice(8).trimEnd());
    else {
      const [name, field] = splitCard(card) ?? [];
      if (!name || field === undefined) continue;
      let value = parseValue(field);
      while (typeof value === 'string' && /^CONTINUE +'/.test(cards[index + 1] ?? '')) {
        value = value.replace(/&$/, '') + parseString(cards[++index].slice(8).trim());
      }
      if (!parsed.values.has(name)) parsed.values.set(name, value);
    }
  }
  return parsed;
}
