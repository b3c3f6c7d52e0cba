import { astrometry } from '../../../native/astrometry.ts';
import { SECONDS_PER_DAY, TURN } from '../constants.ts';
import { wrapAngle } from '../numerics/vectors.ts';
import { earthOrientationAt, type EarthOrientationTable } from './earth-orientation.ts';
import { requireUsableJd } from './time.ts';

/** Sidereal times within 5 ms agree, as pyuvdata has it. */
export const LST_TOLERANCE = (TURN * 0.005) / SECONDS_PER_DAY;

/** Apparent sidereal time (IAU 2006/2000A) at an east longitude, in [0, 2π). */
export function siderealTime(jd: number, longitude: number, table: EarthOrientationTable): number {
  requireUsableJd(jd);
  const { ut1MinusUtc } = earthOrientationAt(table, jd);
  return wrapAngle(astrometry().greenwichSiderealTime(jd, ut1MinusUtc) + longitude);
}

/** The same for a column of times, computing each distinct one once. */
export function siderealTimes(
  jds: Float64Array,
  longitude: number,
  table: EarthOrientationTable,
): Float64Array {
  const known = new Map<number, number>();
  return jds.map((jd) => {
    let lst = known.get(jd);
    if (lst === undefined) {
      lst = siderealTime(jd, longitude, table);
      known.set(jd, lst);
    }
    return lst;
  });
}
