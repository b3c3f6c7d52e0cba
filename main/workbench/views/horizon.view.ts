import { z } from 'zod';
import { earthOrientation } from '../../formats/iers/table.ts';
import { horizonToIcrs, observerAt } from '../../science/astrometry/horizon.ts';
import { siderealTime } from '../../science/astrometry/sidereal-time.ts';
import { siteFromGeodetic } from '../../science/astrometry/site.ts';
import { type Matrix3, vectorAt } from '../../science/numerics/vectors.ts';
import { defineView } from './view.ts';

export interface Horizon {
  timeJd: number;
  lst: number;
  /** East, north and up in ICRS. As a rotation it is good to the 40″ that aberration spans. */
  axes: Matrix3;
}

const EAST_NORTH_UP = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

export default defineView({
  parameters: z.object({
    site: z.object({ latitude: z.number(), longitude: z.number(), height: z.number() }),
    timesJd: z.array(z.number()).max(1000),
  }),
  compute({ site: { latitude, longitude, height }, timesJd }): Horizon[] {
    const site = siteFromGeodetic(latitude, longitude, height);
    const table = earthOrientation();
    return timesJd.map((timeJd) => {
      const icrs = horizonToIcrs(observerAt(site, timeJd, table), EAST_NORTH_UP);
      return {
        timeJd,
        lst: siderealTime(timeJd, longitude, table),
        axes: [vectorAt(icrs, 0), vectorAt(icrs, 1), vectorAt(icrs, 2)],
      };
    });
  },
});
