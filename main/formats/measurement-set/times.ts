import { earthOrientationAt } from '../../science/astrometry/earth-orientation.ts';
import { isUsableJd, jdFromGps, MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { DEGREE, SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import type { Table } from '../casa-table/table.ts';
import { measureFrame } from '../casa-table/values.ts';
import { earthOrientation } from '../iers/table.ts';

/** The start of GPS time, in TAI seconds since MJD 0. */
const GPS_ZERO_TAI = 44_244 * SECONDS_PER_DAY + 19;
const TT_MINUS_TAI = 32.184;
const J2000_JD = 2_451_545;

/** Seconds since MJD 0, within their own scale. */
export const jdFromSeconds = (seconds: number): number => seconds / SECONDS_PER_DAY + MJD_ZERO_JD;

const fromTai = (seconds: number): number => jdFromGps(seconds - GPS_ZERO_TAI);
const fromTt = (seconds: number): number => fromTai(seconds - TT_MINUS_TAI);

/** TDB − TT = 1.657 ms · sin g, with g the Earth's mean anomaly, to 40 µs. */
function fromTdb(seconds: number): number {
  const anomaly = (357.53 + 0.985_600_28 * (jdFromSeconds(seconds) - J2000_JD)) * DEGREE;
  return fromTt(seconds - 1.657e-3 * Math.sin(anomaly));
}

function fromUt1(seconds: number): number {
  const { ut1MinusUtc } = earthOrientationAt(earthOrientation(), jdFromSeconds(seconds));
  return jdFromSeconds(seconds - ut1MinusUtc);
}

const SCALES = new Map([
  ['UTC', jdFromSeconds],
  ['TAI', fromTai],
  ['IAT', fromTai],
  ['TT', fromTt],
  ['TDT', fromTt],
  ['ET', fromTt],
  ['TDB', fromTdb],
  ['UT1', fromUt1],
  ['UT', fromUt1],
]);

/** UTC Julian dates from values of the main table's TIME. */
export function utcDates(main: Table, seconds: Float64Array): Float64Array {
  const { place } = main.column('TIME');
  const scale = measureFrame(main, 'TIME', 0) ?? 'UTC';
  const toUtc = SCALES.get(scale.toUpperCase());
  if (!toUtc) {
    throw new InputError(
      `expected a time scale among ${[...SCALES.keys()].join(', ')}, found "${scale}".`,
      place,
    );
  }
  const dates = new Float64Array(seconds.length);
  for (let row = 0; row < dates.length; row++) {
    if (row > 0 && seconds[row] === seconds[row - 1]) dates[row] = dates[row - 1];
    else if (isUsableJd(jdFromSeconds(seconds[row]))) dates[row] = toUtc(seconds[row]);
    else {
      const cause = `expected seconds since MJD 0, in the years 1900 to 2099, found ${seconds[row]}.`;
      throw new InputError(cause, place);
    }
  }
  return dates;
}
