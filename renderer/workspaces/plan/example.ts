import type { Plan, Target } from '../../../main/science/planning/plan.ts';

const target = (name: string, raDeg: number, decDeg: number, hours?: number): Target => ({
  name,
  place: { raDeg, decDeg },
  priority: 1,
  durationSeconds: hours && 3600 * hours,
});

/** Three southern radio galaxies, on this year's shortest night at MeerKAT. */
export function examplePlan(): Plan {
  const year = new Date().getUTCFullYear();
  return {
    title: 'Southern radio galaxies',
    telescope: 'meerkat',
    excludedAntennas: [],
    start: `${year}-12-21T17:00:00Z`,
    end: `${year}-12-22T04:00:00Z`,
    constraints: { minElevationDeg: 20, maxSunElevationDeg: 0 },
    weighting: 'briggs',
    robust: 0,
    targets: [
      target('Fornax A', 50.67412083, -37.2082, 3),
      target('Pictor A', 79.95717917, -45.77884722, 2),
      target('Hydra A', 139.52362, -12.0955425, 2),
      target('PKS 0408-65', 62.08490949, -65.7525223),
    ],
    calibrator: 'PKS 0408-65',
    calibratorSeconds: 180,
    calibratorEverySeconds: 2700,
    minScanSeconds: 300,
  };
}
