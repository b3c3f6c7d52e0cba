import type { EarthOrientationTable } from '../../science/astrometry/earth-orientation.ts';
import { ARCSECOND } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';

/** MJD, the pole's x and y in arcseconds, and UT1−UTC in seconds. */
type Day = [number, number, number, number];

const FINALS_DATE = /^[ \d]{6} \d{5}\.00( |$)/;

/** A line of `finals2000A`, which has fixed columns and ends with dates that have no values. */
function finalsDay(line: string): Day | undefined {
  if (line.slice(58, 68).trim() === '') return undefined;
  const column = (start: number, end: number): number => Number(line.slice(start, end));
  return [column(7, 15), column(18, 27), column(37, 46), column(58, 68)];
}

/** A line of the EOP 20 C04 series: year, month, day, hour, MJD, x, y, UT1−UTC, … */
function c04Day(line: string): Day {
  const fields = line.trim().split(/\s+/).map(Number);
  return [fields[4], fields[5], fields[6], fields[7]];
}

function isPlausible([mjd, x, y, ut1MinusUtc]: Day): boolean {
  return Number.isInteger(mjd) && mjd > 30_000 && Math.hypot(x, y) < 2 && Math.abs(ut1MinusUtc) < 1;
}

/** Reads either of the IERS's daily series, `eopc04.1962-now` or `finals2000A.all`. */
export function parseBulletin(text: string, file: string): EarthOrientationTable {
  const days: Day[] = [];
  text.split(/\r\n|\r|\n/).forEach((line, index) => {
    if (line.trim() === '' || line.trimStart().startsWith('#')) return;
    const day = FINALS_DATE.test(line) ? finalsDay(line) : c04Day(line);
    if (!day) return;
    const place = { file, line: index + 1 };
    if (!isPlausible(day)) {
      const found = JSON.stringify(line.slice(0, 60));
      throw new InputError(`expected a day of EOP 20 C04 or finals2000A, found ${found}.`, place);
    }
    const expected = days.length === 0 ? day[0] : days[0][0] + days.length;
    if (day[0] !== expected) {
      throw new InputError(`expected MJD ${expected}, the next day, found ${day[0]}.`, place);
    }
    days.push(day);
  });
  if (days.length === 0) throw new InputError('found no days of Earth orientation.', { file });
  return {
    firstMjd: days[0][0],
    poleX: Float64Array.from(days, (day) => day[1] * ARCSECOND),
    poleY: Float64Array.from(days, (day) => day[2] * ARCSECOND),
    ut1MinusUtc: Float64Array.from(days, (day) => day[3]),
  };
}

/** `preferred` where it has values, and `other` before and after. */
export function mergeTables(
  preferred: EarthOrientationTable,
  other: EarthOrientationTable,
): EarthOrientationTable {
  const tables = [other, preferred];
  const firstMjd = Math.min(other.firstMjd, preferred.firstMjd);
  const length = Math.max(...tables.map((table) => table.firstMjd + table.poleX.length)) - firstMjd;
  if (length > other.poleX.length + preferred.poleX.length) {
    throw new InputError(
      'The tables leave a gap between them. Give finals2000A.all, the whole series.',
    );
  }
  const merge = (column: 'poleX' | 'poleY' | 'ut1MinusUtc'): Float64Array => {
    const values = new Float64Array(length);
    for (const table of tables) values.set(table[column], table.firstMjd - firstMjd);
    return values;
  };
  return {
    firstMjd,
    poleX: merge('poleX'),
    poleY: merge('poleY'),
    ut1MinusUtc: merge('ut1MinusUtc'),
  };
}
