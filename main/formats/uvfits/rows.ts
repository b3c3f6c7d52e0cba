import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import { isUsableJd, taiMinusUtc } from '../../science/astrometry/time.ts';
import { DEGREE, SECONDS_PER_DAY, SPEED_OF_LIGHT } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import { type Baseline, timeAxis } from '../../science/visibilities/axes.ts';
import type { Rows } from '../../science/visibilities/metadata.ts';
import type { FitsHeader } from '../fits/header.ts';
import { earthOrientation } from '../iers/table.ts';
import { decodeBaseline } from './baselines.ts';
import type { Parameters } from './parameters.ts';

/** What the columns of the rows are made from. */
export interface RowSource {
  header: FitsHeader;
  parameters: Parameters;
  warn: Warn;
}

function required({ header, parameters }: RowSource, name: keyof Parameters): Float64Array {
  const values = parameters[name];
  if (values) return values;
  throw header.fault(`expected a random parameter named ${name}, found none.`);
}

/** Guards against a baseline number stored just under its whole part. */
const BASELINE_ROUNDING = 0.004;

/** Without SUBARRAY, a baseline number carries (subarray − 1) / 100 as its fraction. */
function subarrayOf({ SUBARRAY, BASELINE }: Parameters, row: number): number {
  if (SUBARRAY) return Math.max(1, Math.round(SUBARRAY[row]));
  return BASELINE
    ? 1 + Math.round(100 * (BASELINE[row] - Math.floor(BASELINE[row] + BASELINE_ROUNDING)))
    : 1;
}

/** @param numbersIn a subarray's own antenna numbers, each with its number in the telescope */
export function fillAntennas(
  rows: Rows,
  source: RowSource,
  numbersIn: (subarray: number) => Map<number, number>,
): void {
  const { ANTENNA1: firsts, ANTENNA2: seconds } = source.parameters;
  const encoded = firsts && seconds ? firsts : required(source, 'BASELINE');
  const decoded = new Map<number, Baseline>();
  for (let row = 0; row < encoded.length; row++) {
    const numbers = numbersIn(subarrayOf(source.parameters, row));
    let pair =
      firsts && seconds
        ? [Math.round(firsts[row]), Math.round(seconds[row])]
        : decoded.get(encoded[row]);
    if (!pair) {
      const whole = Math.floor(encoded[row] + BASELINE_ROUNDING);
      decoded.set(encoded[row], (pair = decodeBaseline(whole, (number) => numbers.has(number))));
    }
    const first = numbers.get(pair[0]);
    const second = numbers.get(pair[1]);
    if (first === undefined || second === undefined) {
      const cause = `antenna ${pair[first === undefined ? 0 : 1]} has data but is not in the antenna table.`;
      throw source.header.fault(cause, `group ${row + 1}`);
    }
    rows.antenna1[row] = first;
    rows.antenna2[row] = second;
  }
}

/** The step between the first two times, unless that is a gap between scans. */
function guessIntegrationTime(rows: Rows, { header, warn }: RowSource): number {
  const { values } = timeAxis(rows);
  const steps = values.subarray(1).map((jd, index) => (jd - values[index]) * SECONDS_PER_DAY);
  const usual = steps.toSorted()[(steps.length - 1) >> 1];
  if (steps.length > 0) return steps[0] < 1.5 * usual ? steps[0] : usual;
  const stated = header.get('INTTIME');
  if (typeof stated === 'number') return stated;
  warn('it has one time and no INTTIM, so the integration time is taken as 1 s.');
  return 1;
}

export function fillTimes(
  rows: Rows,
  source: RowSource,
  longitude: number,
  timeSystem = 'UTC',
): void {
  const { INTTIM, LST } = source.parameters;
  rows.timeJd = required(source, 'DATE');
  const wrong = rows.timeJd.findIndex((jd) => !isUsableJd(jd));
  if (wrong >= 0) {
    const cause = `expected DATE to be a Julian date from 1900 to 2099, found ${rows.timeJd[wrong]}.`;
    throw source.header.fault(cause, `group ${wrong + 1}`);
  }
  if (/^(IAT|TAI)$/i.test(timeSystem)) {
    const leapSeconds = taiMinusUtc(rows.timeJd[0]);
    rows.timeJd = rows.timeJd.map((jd) => jd - leapSeconds / SECONDS_PER_DAY);
    source.warn(`its times are atomic, and were moved by ${leapSeconds} s to UTC.`);
  }
  rows.integrationTime = INTTIM ?? rows.integrationTime.fill(guessIntegrationTime(rows, source));
  rows.lst =
    LST?.map((degrees) => degrees * DEGREE) ??
    siderealTimes(rows.timeJd, longitude, earthOrientation());
}

/** The file's baselines run from antenna 2 to antenna 1, in light-seconds. */
export function fillUvw(rows: Rows, source: RowSource): void {
  (['UU', 'VV', 'WW'] as const).forEach((name, axis) => {
    const seconds = required(source, name);
    for (let row = 0; row < seconds.length; row++) {
      rows.uvw[3 * row + axis] = 0 - seconds[row] * SPEED_OF_LIGHT;
    }
  });
}

/** In the NCP projection w points at the pole. Turns v and w about u, to the phase centre. */
export function turnFromPole({ uvw, apparentDec }: Rows): void {
  apparentDec.forEach((dec, row) => {
    const [v, w] = [uvw[3 * row + 1], uvw[3 * row + 2]];
    uvw[3 * row + 1] = v * Math.sin(dec) + w * Math.cos(dec);
    uvw[3 * row + 2] = w * Math.sin(dec) - v * Math.cos(dec);
  });
}
