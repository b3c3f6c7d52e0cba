import { DEGREE } from '../../science/constants.ts';
import { InputError, type Place } from '../../science/errors.ts';
import { instantsOfReading, isoOf } from '../../science/planning/clock.ts';
import { mismatch, parseSexagesimal, readField } from '../text/fields.ts';

/** A value as typed, and where. */
export interface Typed {
  text: string;
  place: Place;
  /** From a column's title, for a number that has none. */
  unit?: string;
}

export interface Quantity {
  /** Completes "expected …". */
  expected: string;
  /** In lower case. The empty name is there if a bare number will do. */
  units: Record<string, number>;
}

const spelt = (names: string, factor: number): Record<string, number> =>
  Object.fromEntries(names.split('|').map((name) => [name, factor]));

const HOURS = 'h|hr|hrs|hour|hours';

export const ANGLE: Quantity = {
  expected: 'an angle such as 15 deg',
  units: {
    ...spelt('|deg|degree|degrees|d|°|º', 1),
    ...spelt("arcmin|'|′", 1 / 60),
    ...spelt('arcsec|"|″', 1 / 3600),
    ...spelt('rad|radian|radians', 1 / DEGREE),
  },
};
export const FREQUENCY: Quantity = {
  expected: 'a frequency such as 1.284 GHz',
  units: { '': 1, hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 },
};
const DURATION: Quantity = {
  expected: 'a duration with its unit, such as 90 s, 20 min or 1.5 h',
  units: {
    ms: 1e-3,
    ...spelt('s|sec|secs|second|seconds', 1),
    ...spelt('m|min|mins|minute|minutes', 60),
    ...spelt(HOURS, 3600),
    ...spelt('d|day|days', 86_400),
  },
};
export const FLUX: Quantity = {
  expected: 'a flux density such as 420 Jy or 10 uJy',
  units: { '': 1, kjy: 1e3, jy: 1, mjy: 1e-3, ...spelt('ujy|µjy|μjy', 1e-6), njy: 1e-9 },
};
export const plainNumber = (expected: string, unit = ''): Quantity => ({
  expected,
  units: spelt(`|${unit}`, 1),
});

const NUMBER_AND_UNIT = /^([+−–-]?[\d.,]+(?:e[+-]?\d+)?)\s*(\D*)$/i;

function splitUnit({ text, unit = '' }: Typed): [number: string, unit: string] | undefined {
  const parts = NUMBER_AND_UNIT.exec(text);
  return parts
    ? [parts[1], (parts[2] || unit).toLowerCase().replace(/\s*\/\s*beam$/, '')]
    : undefined;
}

export function readQuantity(typed: Typed, { expected, units }: Quantity): number {
  const [number, unit] = splitUnit(typed) ?? [];
  if (unit === undefined || !Object.hasOwn(units, unit))
    throw mismatch(expected, typed.text, typed.place);
  const value = readField(number, { expected }, typed.place);
  return units[unit] === 1 ? value : Number((value * units[unit]).toPrecision(15));
}

/** Also 1h30m, and 1:30:00 as a spreadsheet shows it. */
export function readDuration(typed: Typed): number {
  const parts = /^\d+:\d\d:\d\d$/.test(typed.text)
    ? typed.text.split(':').map((part, at) => `${part} ${'hms'[at]}`)
    : typed.text.split(/(?<=[a-df-z])\s*(?=\d)/i);
  return parts.reduce((sum, text) => sum + readQuantity({ ...typed, text }, DURATION), 0);
}

/** The ways people space and mark three parts, made plain: 19h 39m 25s.03 or −63° 42′ 45.6″. */
function sexagesimal(text: string): number | undefined {
  const plain = text
    .replace(/[−–]/, '-')
    .replace(/^([+-])\s+/, '$1')
    .replace(/º/, '°')
    .replace(/’’|''|”/, '"')
    .replace(/’/, "'")
    .replace(/[s"″]([.,]\d+)$/, '$1');
  const minutes = /^([+-]?\d+[:hd°\s]\s*\d+)[.,](\d+)[m'′]?$/i.exec(plain);
  return parseSexagesimal(
    minutes ? `${minutes[1]}:${(60 * Number(`0.${minutes[2]}`)).toFixed(9)}` : plain,
  );
}

/** A decimal comma in an angle cannot mark thousands. */
const withPoint = (typed: Typed): Typed => ({
  ...typed,
  text: typed.text.replace(',', '.'),
  unit: /^[hd:ms ]{3,}$/.test(typed.unit ?? '')
    ? 'sexagesimal'
    : typed.unit?.replace(/,? ?(j2000|icrs)/, ''),
});

export function readLatitude(typed: Typed, name: string): number {
  const expected = `${name} from −90° to 90°, such as -63d42m45.6s or -63.71`;
  const value = sexagesimal(typed.text) ?? readQuantity(withPoint(typed), { ...ANGLE, expected });
  if (Math.abs(value) > 90) throw mismatch(expected, typed.text, typed.place);
  return value;
}

/** In degrees. Three parts are hours if `inHours` and they are not marked as degrees. */
export function readLongitude(typed: Typed, name: string, inHours: boolean): number {
  const example = inHours ? ' or 24 h, such as 19h39m25.03s or 294.85 (degrees)' : '';
  const expected = `${name} of up to 360°${example}`;
  const units = { ...ANGLE.units, ...spelt(HOURS, 15) };
  const factor = /h/i.test(typed.text) || (inHours && !/[d°º]/i.test(typed.text)) ? 15 : 1;
  const parts = sexagesimal(typed.text);
  const value =
    parts === undefined ? readQuantity(withPoint(typed), { expected, units }) : factor * parts;
  if (Math.abs(value) > 360) throw mismatch(expected, typed.text, typed.place);
  return value < 0 ? value + 360 : value;
}

export function readHours(typed: Typed): number {
  const expected = 'a sidereal time such as 22:30 or 22.5 h';
  return sexagesimal(typed.text) ?? readQuantity(withPoint(typed), plainNumber(expected, HOURS));
}

const INSTANT =
  /^(\d{4}-\d\d-\d\d)(?:[T\s]+(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?)?\s*(Z|UTC?|GMT|([+-])(\d\d?):?(\d\d)?)?$/i;

/** ISO 8601 in UTC. A time with no offset of its own is in `timeZone`. */
export function readInstant({ text, place }: Typed, timeZone: string): string {
  const parts = (INSTANT.exec(text) ?? []) as Partial<string[]>;
  const [, date = '', hour = '0', minute = '0', second = '0', fraction = '', zone, sign] = parts;
  const midnight = Date.parse(`${date}T00:00:00Z`) / 1000;
  const clock = 3600 * Number(hour) + 60 * Number(minute) + Number(second);
  const isValid =
    midnight + 1 &&
    isoOf(midnight).startsWith(date) &&
    clock <= 86_400 &&
    Number(minute) < 60 &&
    Number(second) <= 60;
  if (!isValid) throw mismatch('a date and time such as 2027-03-01T16:00:00Z', text, place);
  const reading = midnight + clock + Math.round(Number(`0${fraction.replace(',', '.')}`));
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(parts[8] ?? 0) + Number(parts[9] ?? 0));
  const instants = zone ? [reading - offset] : instantsOfReading(reading, timeZone);
  if (instants.length === 1) return isoOf(instants[0]);
  const times = instants.length === 0 ? 'never' : 'twice';
  throw new InputError(
    `the clocks of ${timeZone} change, and show "${text}" ${times}. Give it in UTC, ending in Z.`,
    place,
  );
}
