import { flagging } from '../../../native/flagging.ts';
import type { EarthOrientationTable } from './earth-orientation.ts';
import { icrsToHorizon, observerAt } from './horizon.ts';
import type { Site } from './site.ts';

/** Of the Sun's centre, without refraction. */
export function sunElevation(site: Site, jd: number, table: EarthOrientationTable): number {
  const observer = observerAt(site, jd, table);
  const icrs = Float64Array.from(flagging().sunDirection(observer));
  const [east, north, up] = icrsToHorizon(observer, icrs);
  return Math.atan2(up, Math.hypot(east, north));
}
