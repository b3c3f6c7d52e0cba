import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { apparentToHorizon } from '../astrometry/apparent-place.ts';
import { siderealTime } from '../astrometry/sidereal-time.ts';
import type { Site } from '../astrometry/site.ts';
import { isoFromJd } from '../astrometry/time.ts';
import { DEGREE } from '../constants.ts';
import { InputError, type Place } from '../errors.ts';
import { cross, type Matrix3, norm, scale, type Vector3 } from '../numerics/vectors.ts';
import { apparentPlaceOf } from '../visibilities/apparent-places.ts';
import type { PhaseCentre } from '../visibilities/metadata.ts';
import type { LocalSky } from './local-sky.ts';
import { fitBeams, type Observation, phasedTo } from './observation.ts';

export const STEERED_MOUNTS = ['alt-az', 'equatorial'] as const;
export type SteeredMount = (typeof STEERED_MOUNTS)[number];

/** Dishes that follow each time's phase centre, or a target of their own. */
export interface Steering {
  mount: SteeredMount;
  target?: PhaseCentre;
  /** For antennas so far apart that the site's horizon is not theirs. */
  ignoresHorizon?: boolean;
}

/** Dishes that follow a target, phased to it or to another centre, with the IAU's polarization. */
export function tracking(
  observation: Observation,
  target: PhaseCentre,
  mount: SteeredMount,
  centre?: PhaseCentre,
): Observation {
  const beams = observation.beams.map((beam) => ({ ...beam, mount }));
  return {
    ...phasedTo(observation, centre ?? target),
    ...fitBeams(observation.telescope, beams, observation.beamOfAntenna),
    steering: { mount, target: centre && target },
    polarimetry: 'iau',
  };
}

/** East, north and up. An unprojected centre is at the zenith. */
export function directionOf(
  centre: PhaseCentre,
  jd: number,
  site: Site,
  table: EarthOrientationTable,
): Vector3 {
  const lst = siderealTime(jd, site.longitude, table);
  return apparentToHorizon(apparentPlaceOf(centre, jd, lst, site, table), site.latitude, lst);
}

/**
 * A dish's own east, north and up. Its up is where it points, and its north leads along the sky to
 * the mount's fixed axis: the zenith, which makes the parallactic angle, or the north pole.
 */
export function dishAxes(pointing: Vector3, mount: SteeredMount, { latitude }: Site): Matrix3 {
  const axis: Vector3 =
    mount === 'alt-az' ? [0, 0, 1] : [0, Math.cos(latitude), Math.sin(latitude)];
  const across = cross(axis, pointing);
  const east: Vector3 = norm(across) > 1e-12 ? scale(across, 1 / norm(across)) : [1, 0, 0];
  return [east, cross(pointing, east), pointing];
}

/** Drops the sources behind a dish, in place, and gives the others' directions along its axes. */
export function seenByDish(
  { sources, directions }: LocalSky,
  axes: Matrix3,
  turned: Float64Array,
): LocalSky & { beamDirections: Float64Array } {
  let count = 0;
  for (let place = 0; place < sources.length; place++) {
    const east = directions[3 * place];
    const north = directions[3 * place + 1];
    const up = directions[3 * place + 2];
    for (let axis = 0; axis < 3; axis++) {
      turned[3 * count + axis] = axes[axis][0] * east + axes[axis][1] * north + axes[axis][2] * up;
      directions[3 * count + axis] = directions[3 * place + axis];
    }
    if (turned[3 * count + 2] > 0) sources[count++] = sources[place];
  }
  return {
    sources: sources.subarray(0, count),
    directions: directions.subarray(0, 3 * count),
    beamDirections: turned.subarray(0, 3 * count),
  };
}

/** Refuses times at which the dishes would point into the ground. */
export function requireTargetsUp(
  observations: Observation[],
  table: EarthOrientationTable,
  place?: Place,
): void {
  const pointings = observations.flatMap(({ steering, centres, timeJd, telescope }) =>
    [...timeJd].flatMap((jd, time) => {
      const target = steering?.target ?? centres?.[time];
      if (!steering || steering.ignoresHorizon || !target) return [];
      return [{ jd, target, up: directionOf(target, jd, telescope.site, table)[2] }];
    }),
  );
  const down = pointings.filter(({ up }) => up <= 0);
  if (down.length === 0) return;
  const [{ jd, target, up }] = down;
  throw new InputError(
    `the dishes cannot track "${target.name}": it is below the horizon at ${down.length} of the ` +
      `${pointings.length} times, first at ${isoFromJd(jd)} (elevation ` +
      `${(Math.asin(up) / DEGREE).toFixed(1)}°). Choose other times, or check its position.`,
    place,
  );
}
