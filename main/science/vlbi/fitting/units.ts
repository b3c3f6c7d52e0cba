import { ARCSECOND, DEGREE } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import type { Unit } from '../../models/parts/description.ts';

/** Each unit, in radians or Jy. */
export const UNITS = {
  uas: ARCSECOND / 1e6,
  mas: ARCSECOND / 1e3,
  arcsec: ARCSECOND,
  arcmin: 60 * ARCSECOND,
  deg: DEGREE,
  rad: 1,
  Jy: 1,
  mJy: 1e-3,
};

export type UnitName = keyof typeof UNITS;

const ALLOWED: Record<Unit, (UnitName | undefined)[]> = {
  length: ['uas', 'mas', 'arcsec', 'arcmin', 'deg', 'rad'],
  angle: ['deg', 'rad'],
  flux: ['Jy', 'mJy', undefined],
  none: [undefined],
};

export function unitNamed(text: string): UnitName | undefined {
  const plain = text.toLowerCase().replace(/[µμ]/, 'u').replace('°', 'deg');
  return (Object.keys(UNITS) as UnitName[]).find((name) => name.toLowerCase() === plain);
}

/** @param subject what has the unit, as a message names it */
export function requireUnit(unit: UnitName | undefined, wanted: Unit, subject: string): void {
  if (ALLOWED[wanted].includes(unit)) return;
  const units = ALLOWED[wanted].filter(Boolean).join(', ');
  const expected = units === '' ? 'no unit' : `one of the units ${units}`;
  throw new InputError(`Expected ${subject} to have ${expected}, found ${unit ?? 'none'}.`);
}

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(\S*)$/i;

/** In radians or Jy. Only zero needs no unit. */
export function constantOf(quantity: number | string, wanted: Unit): number {
  const [, digits = '', typed = ''] = NUMBER_AND_UNIT.exec(String(quantity)) ?? [];
  const [value, unit] = [parseFloat(digits), unitNamed(typed)];
  if (!Number.isFinite(value) || (typed !== '' && !unit)) {
    const units = ALLOWED[wanted].filter(Boolean).join(', ');
    const expected = units === '' ? 'a number' : `a number with one of the units ${units}`;
    throw new InputError(`Expected ${expected}, found "${String(quantity).slice(0, 60)}".`);
  }
  if (value !== 0) requireUnit(unit, wanted, `the number ${value}`);
  return value * (unit ? UNITS[unit] : 1);
}
