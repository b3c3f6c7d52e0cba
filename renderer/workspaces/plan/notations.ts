import { declination, DEGREE, HOUR, hourAngle, longitude } from '../../notation/angles.ts';
import { type Notation, numberAndUnit, significant } from '../../notation/numbers.ts';
import { duration } from '../../notation/quantities.ts';
import { instant, jdFromUnix, unixFromJd } from '../../notation/times.ts';
import { isoOf, secondsOf } from './clock.ts';

const inUnits = (radians: Notation<number>, size: number): Notation<number> => ({
  parse: (text) => radians.parse(text) / size,
  format: (value) => radians.format(value * size),
});

export const rightAscensionDeg = inUnits(hourAngle, DEGREE);
export const declinationDeg = inUnits(declination, DEGREE);
export const longitudeDeg = inUnits(longitude, DEGREE);

/** A bare number, or one with its unit. */
export function between(least: number, most: number, unit = ''): Notation<number> {
  const format = (value: number): string => `${significant(value, 6)}${unit}`;
  return {
    parse(text) {
      const [value = NaN, typed = ''] = numberAndUnit(text) ?? [];
      const isUnit = ['', unit.trim()].includes(typed.replace(/^deg$/, '°'));
      if (isUnit && value >= least && value <= most) return value;
      throw new Error(`Expected ${format(least)} to ${format(most)}.`);
    },
    format,
  };
}

export const elevationDeg = between(-90, 90, '°');

export const isoInstant: Notation<string> = {
  parse: (text) => isoOf(unixFromJd(instant.parse(text))),
  format: (iso) => instant.format(jdFromUnix(secondsOf(iso))),
};

export const wholeSeconds: Notation<number> = {
  parse: (text) => Math.max(1, Math.round(duration.parse(text))),
  format: (seconds) => duration.format(seconds, 6),
};

/** From the first to the second. A bare number is in hours. */
export const siderealRange: Notation<[number, number]> = {
  parse(text) {
    const ends = text.trim().split(/\s*(?:to|[-–])\s*/);
    if (ends.length !== 2) throw new Error('Expected two sidereal times, such as 22:30 to 4:00.');
    const [from, to] = ends.map((end) => hourAngle.parse(end.replace(/^[\d.,]+$/, '$&h')) / HOUR);
    return [from, Math.min(24, to)];
  },
  format: (ends) =>
    ends.map((hours) => (hours === 24 ? '24:00' : isoOf(3600 * hours).slice(11, 16))).join(' to '),
};

export const names: Notation<string[]> = {
  parse: (text) => text.split(/[\s,;]+/).filter(Boolean),
  format: (list) => list.join(', '),
};
