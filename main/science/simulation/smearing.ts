import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { horizonToIcrs, observerAt } from '../astrometry/horizon.ts';
import { EARTH_ROTATION, SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { extent } from '../numerics/indices.ts';
import { orderForPhasor } from '../numerics/quadrature.ts';
import { norm } from '../numerics/vectors.ts';
import { sourceDirections } from '../sky/sky-model.ts';
import { baselineVectors } from './baselines.ts';
import type { Observation } from './observation.ts';
import { directionOf } from './steering.ts';

export const SMEARINGS = ['none', 'time', 'bandwidth', 'both'] as const;
export type Smearing = (typeof SMEARINGS)[number];

/** How many instants and frequencies each sample is the mean of. */
export interface Subsampling {
  times: number;
  frequencies: number;
}

/** Of a source's flux. */
const TOLERANCE = 1e-4;
const MOST_NODES = 4096;

/** The largest |ŝ − ŝ₀| of any source. With no phasing, ŝ₀ is the null vector. */
function largestOffset(observation: Observation, table: EarthOrientationTable): number {
  const { centres, timeJd, telescope, sky } = observation;
  if (!centres) return 1;
  const icrs = sourceDirections(sky);
  const offsets = [...new Set(centres)].map((centre) => {
    if (centre.kind !== 'sidereal') return centre.kind === 'unprojected' ? 1 : 2;
    const local = Float64Array.from(directionOf(centre, timeJd[0], telescope.site, table));
    const [x, y, z] = horizonToIcrs(observerAt(telescope.site, timeJd[0], table), local);
    let cosine = 1;
    for (let at = 0; at < icrs.length; at += 3) {
      cosine = Math.min(cosine, x * icrs[at] + y * icrs[at + 1] + z * icrs[at + 2]);
    }
    return Math.sqrt(2 - 2 * cosine);
  });
  return extent(offsets)[1];
}

/** Enough for the fastest fringe on the longest baseline. */
export function subsamplingOf(observation: Observation, table: EarthOrientationTable): Subsampling {
  const { smearing = 'none', telescope, baselines, channels, integrationTime } = observation;
  if (observation.subsampling) return observation.subsampling;
  if (smearing === 'none') return { times: 1, frequencies: 1 };
  const longest = extent(baselines.map(baselineVectors(telescope)).map(norm))[1];
  const radiansPerHertz = (TURN * longest * largestOffset(observation, table)) / SPEED_OF_LIGHT;
  const overTime = extent(channels.frequency)[1] * EARTH_ROTATION * extent(integrationTime)[1];
  const orderFor = (hertz: number): number =>
    Math.max(2, orderForPhasor(Math.min(radiansPerHertz * hertz, 4 * MOST_NODES), TOLERANCE));
  const times = smearing === 'bandwidth' ? 1 : orderFor(overTime);
  const frequencies = smearing === 'time' ? 1 : orderFor(extent(channels.width)[1]);
  if (times * frequencies <= MOST_NODES) return { times, frequencies };
  throw new InputError(
    `Smearing on a baseline of ${Math.round(longest)} m would take more than ${MOST_NODES} ` +
      'simulations of each sample. Use narrower channels, shorter integrations or a smaller sky.',
  );
}
