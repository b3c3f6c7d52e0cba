/** How a field reads and shows one kind of value. */
export interface Notation<Value> {
  /** Throws an `Error` that says what was expected. */
  parse(text: string): Value;
  format(value: Value): string;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export const withMinus = (text: string): string => text.replace(/^-/, '−');

export function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? '⁻' : ''}${digits.join('')}`;
}

/** To so many significant digits, without trailing zeros. */
export function significant(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return withMinus(String(value));
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e9);
  return withMinus(isPlain ? String(rounded) : rounded.toExponential());
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-GB')} ${count === 1 ? singular : plural}`;
}

/** Splits `1,5 MHz` into 1.5 and `MHz`. A comma before exactly three digits is ambiguous. */
export function numberAndUnit(text: string): [number, string] | undefined {
  const plain = text.trim().replaceAll('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}(?!\d)/.test(plain)) {
    throw new Error('That comma could mark thousands or decimals. Leave it out, or use a point.');
  }
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)\s*([^\d.,]*)$/i.exec(plain);
  const value = Number(match?.[1].replace(',', '.'));
  return match && Number.isFinite(value) ? [value, match[2]] : undefined;
}

export const decimal: Notation<number> = {
  parse(text) {
    const [value, unit] = numberAndUnit(text) ?? [];
    if (value === undefined || unit) throw new Error('Expected a number, such as 2.5 or 1e-3.');
    return value;
  },
  format: (value) => significant(value, 9),
};

export function wholeNumber(least: number, greatest: number): Notation<number> {
  return {
    parse(text) {
      const [value = NaN, unit] = numberAndUnit(text) ?? [];
      if (!unit && Number.isInteger(value) && value >= least && value <= greatest) return value;
      throw new Error(`Expected a whole number from ${least} to ${greatest}.`);
    },
    format: String,
  };
}

/** Lets a field be left empty, which is `null`. */
export function optional<Value>(notation: Notation<Value>): Notation<Value | null> {
  return {
    parse: (text) => (text.trim() === '' ? null : notation.parse(text)),
    format: (value) => (value === null ? '' : notation.format(value)),
  };
}

export const words: Notation<string> = {
  parse(text) {
    if (text.trim() === '') throw new Error('This cannot be empty.');
    return text.trim();
  },
  format: (value) => value,
};
