import type { Notation } from './numbers.ts';

export const SECONDS_PER_DAY = 86_400;
const UNIX_ZERO_JD = 2_440_587.5;
const MJD_ZERO_JD = 2_400_000.5;
const YEAR_1900_JD = 2_415_020.5;
const YEAR_2100_JD = 2_488_069.5;

export const unixFromJd = (jd: number): number => (jd - UNIX_ZERO_JD) * SECONDS_PER_DAY;
export const jdFromUnix = (seconds: number): number => UNIX_ZERO_JD + seconds / SECONDS_PER_DAY;

/** `2026-03-01 22:00:00`, with so many decimals of a second (at most three). */
export function formatUtc(jd: number, decimals = 0): string {
  const step = 10 ** (3 - decimals);
  const date = new Date(Math.round((unixFromJd(jd) * 1000) / step) * step);
  if (Number.isNaN(date.getTime())) return `JD ${jd}`;
  return date
    .toISOString()
    .slice(0, decimals > 0 ? 20 + decimals : 19)
    .replace('T', ' ');
}

const CALENDAR =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T\s]+(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?)?\s*(?:Z|UTC?)?$/i;

function parseCalendar(text: string): number {
  const match = CALENDAR.exec(text);
  if (!match) return NaN;
  const [year, month, day, hour, minute, second] = match.slice(1).map((part) => Number(part ?? 0));
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute));
  const exists = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && second < 60;
  return exists ? jdFromUnix(date.getTime() / 1000 + second) : NaN;
}

function parseDayNumber(text: string): number {
  const match = /^(M?JD)?\s*(\d+(?:[.,]\d*)?)$/i.exec(text);
  if (!match) return NaN;
  const days = Number(match[2].replace(',', '.'));
  const isModified = match[1] ? match[1].length === 3 : days < 1e6;
  return isModified ? days + MJD_ZERO_JD : days;
}

/** A Julian date. */
export const instant: Notation<number> = {
  parse(text) {
    const jd = parseCalendar(text.trim()) || parseDayNumber(text.trim());
    if (jd >= YEAR_1900_JD && jd < YEAR_2100_JD) return jd;
    throw new Error('Expected UTC from 1900 to 2099, such as 2026-03-01 22:00, a JD or an MJD.');
  },
  format: (jd) => formatUtc(jd, 3).replace(/\.?0{1,3}$/, ''),
};

/** In solar days. */
export const SIDEREAL_DAY = 0.997_269_566_33;

/** The days, within half of one either way, from one sidereal time to another. */
export function untilSiderealTime(from: number, to: number): number {
  const turns = (to - from) / (2 * Math.PI);
  return (turns - Math.round(turns)) * SIDEREAL_DAY;
}
