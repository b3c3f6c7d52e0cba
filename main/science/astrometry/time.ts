import { astrometry } from '../../../native/astrometry.ts';
import { SECONDS_PER_DAY } from '../constants.ts';
import { InputError } from '../errors.ts';

export const MJD_ZERO_JD = 2_400_000.5;
const UNIX_ZERO_JD = 2_440_587.5;
const GPS_ZERO_JD = 2_444_244.5;
const TAI_MINUS_GPS_SECONDS = 19;

/** Times closer than this are one time: a Julian date in a double resolves only 40 µs. */
export const TIME_TOLERANCE_DAYS = 1e-3 / SECONDS_PER_DAY;

/** The span of SOFA's ephemeris of the Earth, from 1900 to 2100, less a margin. */
const FIRST_JD = 2_415_025;
const LAST_JD = 2_488_065;

export function isUsableJd(jd: number): boolean {
  return jd >= FIRST_JD && jd <= LAST_JD;
}

export function requireUsableJd(jd: number): void {
  if (isUsableJd(jd)) return;
  const hint = isUsableJd(jd + MJD_ZERO_JD) ? ` If it is an MJD, add ${MJD_ZERO_JD}.` : '';
  throw new InputError(`Expected a Julian date in the years 1900 to 2099, found ${jd}.${hint}`);
}

export function jdFromUnix(seconds: number): number {
  return UNIX_ZERO_JD + seconds / SECONDS_PER_DAY;
}

export function unixFromJd(jd: number): number {
  return (jd - UNIX_ZERO_JD) * SECONDS_PER_DAY;
}

/** ISO 8601 in UTC, to the millisecond. */
export function isoFromJd(jd: number): string {
  return new Date(Math.round(unixFromJd(jd) * 1000)).toISOString();
}

export function taiMinusUtc(jd: number): number {
  requireUsableJd(jd);
  return astrometry().taiMinusUtc(jd);
}

/** A Julian day that ends in a leap second is 86,401 s long, so the step is spread over it. */
function gpsMinusJdSeconds(jd: number): number {
  const midnight = Math.floor(jd - 0.5) + 0.5;
  const [start, end] = [midnight, midnight + 1].map(taiMinusUtc);
  return start + (jd - midnight) * (end - start) - TAI_MINUS_GPS_SECONDS;
}

export function jdFromGps(seconds: number): number {
  const utcNear = (jd: number): number =>
    GPS_ZERO_JD + (seconds - gpsMinusJdSeconds(jd)) / SECONDS_PER_DAY;
  return utcNear(utcNear(GPS_ZERO_JD + seconds / SECONDS_PER_DAY));
}

export function gpsFromJd(jd: number): number {
  return (jd - GPS_ZERO_JD) * SECONDS_PER_DAY + gpsMinusJdSeconds(jd);
}
