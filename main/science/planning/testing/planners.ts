import type { z } from 'zod';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { enuToItrfOffset, siteFromGeodetic } from '../../astrometry/site.ts';
import { DEGREE } from '../../constants.ts';
import type { Vector3 } from '../../numerics/vectors.ts';
import type { Observatory } from '../observatory.ts';
import { planSchema } from '../plan.ts';
import { Planner } from '../planner.ts';

/** Steerable 10 m dishes, at some metres east, north and up of a latitude, longitude and height. */
export function dishesAt(
  [latitude, longitude, height]: number[],
  positions: Vector3[] = [[0, 0, 0]],
): Observatory {
  const site = siteFromGeodetic(latitude * DEGREE, longitude * DEGREE, height);
  const antennas = positions.map((enu, number) => ({
    number,
    name: `A${number}`,
    position: enuToItrfOffset(site, enu),
  }));
  return {
    name: 'test',
    title: 'Test',
    telescope: { name: 'test', instrument: 'test', site, antennas },
    pointing: 'steerable',
    isVlbi: false,
    elementSize: 10,
    bands: [],
    integrationSeconds: 10,
    minElevationDeg: 0,
    maxElevationDeg: 90,
    sources: [],
  };
}

export const star = (name: string, raDeg: number, decDeg: number) => ({
  name,
  place: { raDeg, decDeg },
});

export function plannerAt(
  observatory: Observatory,
  plan: Partial<z.input<typeof planSchema>>,
): Planner {
  const day = {
    telescope: 'test',
    start: '2024-03-01T16:00:00Z',
    end: '2024-03-02T16:00:00Z',
    targets: [],
  };
  return new Planner(planSchema.parse({ ...day, ...plan }), observatory, earthOrientation());
}
