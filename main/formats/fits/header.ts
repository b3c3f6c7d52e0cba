import { InputError, type Place } from '../../science/errors.ts';
import { type CardValue, parseCards, parseFortranNumber } from './cards.ts';

/** One header's keywords. A missing or mistyped one is reported with its file and HDU. */
export class FitsHeader {
  /** In the file's order. Names after `HIERARCH` keep their letter case. */
  readonly values: ReadonlyMap<string, CardValue>;
  /** The `HISTORY` cards, one to a line. */
  readonly history: string;
  readonly comments: string;
  readonly #place: Place;

  constructor(cards: readonly string[], file: string, index: number) {
    const { values, history, comments } = parseCards(cards);
    this.values = values;
    this.history = history.join('\n');
    this.comments = comments.join('\n');
    const name = values.get('EXTNAME');
    const label = typeof name === 'string' ? ` (${name})` : '';
    this.#place = { file, part: index === 0 ? 'primary HDU' : `HDU ${index}${label}` };
  }

  /** @param part such as `column "TILE"` */
  fault(cause: string, part?: string): InputError {
    const { file, part: hdu } = this.#place;
    return new InputError(cause, { file, part: part ? `${hdu}, ${part}` : hdu });
  }

  /** Undefined where the keyword is missing or has no value. */
  get(name: string): Exclude<CardValue, null> | undefined {
    return this.values.get(name) ?? undefined;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  #mistyped(name: string, expected: string): InputError {
    const value = this.get(name);
    if (value === undefined) return this.fault(`expected the keyword ${name}, but it is missing.`);
    const found = typeof value === 'object' ? 'a complex number' : `"${value}"`;
    return this.fault(`expected ${expected}, found ${found}.`, `keyword ${name}`);
  }

  /** A number in quotes counts as a number. */
  number(name: string): number {
    const value = this.get(name);
    if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
    const quoted = typeof value === 'string' && value.trim() ? parseFortranNumber(value) : NaN;
    if (Number.isFinite(quoted)) return quoted;
    throw this.#mistyped(name, 'a number');
  }

  /** A whole number, zero or more. */
  count(name: string): number {
    const value = this.number(name);
    if (Number.isSafeInteger(value) && value >= 0) return value;
    throw this.#mistyped(name, 'a whole number, zero or more');
  }

  text(name: string): string {
    const value = this.get(name);
    if (value === undefined || typeof value === 'object') throw this.#mistyped(name, 'text');
    return String(value);
  }

  optionalNumber(name: string): number | undefined {
    return this.has(name) && this.get(name) !== '' ? this.number(name) : undefined;
  }

  optionalText(name: string): string | undefined {
    return this.has(name) ? this.text(name) : undefined;
  }

  /** The coordinates along a linear axis, numbered from 1: CRVAL + (pixel − CRPIX) · CDELT. */
  axisValues(axis: number): Float64Array {
    const reference = this.number(`CRVAL${axis}`);
    const pixel = this.optionalNumber(`CRPIX${axis}`) ?? 1;
    const step = this.optionalNumber(`CDELT${axis}`) ?? 1;
    const values = new Float64Array(this.count(`NAXIS${axis}`));
    return values.map((_, index) => reference + (index + 1 - pixel) * step);
  }
}
