const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(e[+-]?\d+)?$/i;
const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const GROUPED_BY_SPACES = /^[+-]?[1-9]\d{0,2}([ '’]\d{3})+([.,]\d*)?$/;

export type DecimalMark = '.' | ',';

function finite(text: string): number | undefined {
  const value = PLAIN.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Reads a finite number whose thousands may be grouped, given what marks its decimals. */
export function parseNumber(typed: string, mark: DecimalMark = '.'): number | undefined {
  const plain = mark === '.' ? finite(typed) : undefined;
  if (plain !== undefined) return plain;
  const text = typed.replace(/[−–]/g, '-');
  if (GROUPED_BY_SPACES.test(text)) return parseNumber(text.replace(/[ '’]/g, ''), mark);
  if (mark === '.') return finite(GROUPED_BY_COMMAS.test(text) ? text.replaceAll(',', '') : text);
  if (GROUPED_BY_POINTS.test(text)) return finite(text.replaceAll('.', '').replace(',', '.'));
  if (DECIMAL_COMMA.test(text)) return finite(text.replace(',', '.'));
  return text.includes('.') ? undefined : finite(text);
}

/** The decimal mark of a number that can be read only one way: 1,5 can and 1,500 cannot. */
export function provenMark(text: string): DecimalMark | undefined {
  const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? ',' : '.';
}

/** A size with its unit, such as 500MB or 2GiB, in bytes. */
export function parseBytes(text: string): number | undefined {
  const match = /^(\d+\.?\d*|\.\d+)\s*([kmgt])(i?)b?$/i.exec(text.trim());
  if (!match || Number(match[1]) === 0) return undefined;
  const power = 'kmgt'.indexOf(match[2].toLowerCase()) + 1;
  return Math.round(Number(match[1]) * (match[3] ? 1024 : 1000) ** power);
}
