import { InputError, type Place } from '../../science/errors.ts';
import { quoted } from './decode.ts';
import { parseNumber } from './numbers.ts';

/** What a number must be. `expected` completes "expected …". */
export interface Rule {
  expected: string;
  accepts?: (value: number) => boolean;
}

export function mismatch(expected: string, found: string | undefined, place: Place): InputError {
  return new InputError(`expected ${expected}, found ${quoted(found ?? '')}.`, place);
}

/** A number in a file with no header. A comma marks decimals, unless it could mark thousands. */
export function readField(
  text: string | undefined,
  { expected, accepts }: Rule,
  place: Place,
): number {
  const typed = text ?? '';
  const hasComma = typed.includes(',');
  const value = parseNumber(typed, hasComma ? ',' : '.');
  if (hasComma && value !== undefined && parseNumber(typed) !== undefined) {
    const cause = `the comma in ${quoted(typed)} could mark decimals or thousands. Write a point.`;
    throw new InputError(cause, place);
  }
  if (value === undefined || (accepts && !accepts(value))) throw mismatch(expected, typed, place);
  return value;
}

const SEXAGESIMAL = /^([+−-]?)(\d+)[:hd°.\s]\s*(\d+)(?:[:m'′.\s]\s*(\d+(?:[.,]\d*)?))?[ms"″'′]?$/i;

/** Such as 12:30:49.4, 12h30m49.4s or -12.23.28.0, in the unit of its first part. */
export function parseSexagesimal(text: string): number | undefined {
  const [, sign, whole, minutes, seconds = '0'] = (SEXAGESIMAL.exec(text) ?? []) as Partial<
    string[]
  >;
  const parts = [whole, minutes, seconds.replace(',', '.')].map(Number);
  if (parseNumber(text) !== undefined || !(parts[1] < 60 && parts[2] <= 60)) return undefined;
  return (sign === '' || sign === '+' ? 1 : -1) * (parts[0] + parts[1] / 60 + parts[2] / 3600);
}

export function formatSexagesimal(value: number, separator: string, decimals: number): string {
  const ticks = Math.round(Math.abs(value) * 3600 * 10 ** decimals);
  const seconds = Math.floor(ticks / 10 ** decimals);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const whole = parts.map((part) => String(part).padStart(2, '0')).join(separator);
  return `${value < 0 ? '-' : ''}${whole}.${String(ticks % 10 ** decimals).padStart(decimals, '0')}`;
}
