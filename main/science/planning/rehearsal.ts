import { jdFromUnix } from '../astrometry/time.ts';
import { standardBeam } from '../beams/beam.ts';
import {
  evenObservation,
  fitBeams,
  icrsCentre,
  type Observation,
} from '../simulation/observation.ts';
import { tracking } from '../simulation/steering.ts';
import type { SkyModel } from '../sky/sky-model.ts';
import { narrowed } from './constraints.ts';
import { meanBaselineWeight } from './coverage.ts';
import { antennaSizes } from './observatory.ts';
import type { Planner } from './planner.ts';
import { evenTimes, type Span, totalSeconds } from './spans.ts';

/** A simulation is coarser than the correlator, over the same band and the same time on source. */
export interface Coarseness {
  mostTimes: number;
  mostChannels: number;
}

export interface Rehearsal {
  observation: Observation;
  /** One SEFD for all antennas that gives the plan's noise, if that is known. */
  sefd?: number;
}

function equivalentSefd(planner: Planner, source: number, spans: Span[]): number | undefined {
  const { sefds } = planner.tuning;
  if (!sefds) return undefined;
  const { pointing, efficiency = 1 } = planner.observatory;
  // A fixed dish's beam is simulated, and so is not counted here as well.
  if (pointing === 'drift')
    return sefds.length / sefds.reduce((sum, sefd) => sum + 1 / sefd, 0) / efficiency;
  const baselineCount = (sefds.length * (sefds.length - 1)) / 2;
  return Math.sqrt(baselineCount / meanBaselineWeight(planner, source, spans)) / efficiency;
}

/**
 * One target's time as an observation to simulate, with Airy beams. A simulation has one horizon,
 * so times at which the target is below the site's are left out, and there may then be none.
 */
export function rehearsalOf(
  planner: Planner,
  source: number,
  wanted: Span[],
  sky: SkyModel,
  { mostTimes, mostChannels }: Coarseness,
): Rehearsal | undefined {
  const { observatory, tuning, plan } = planner;
  const spans = narrowed(wanted, {
    at: (time) => planner.direction(source, time)[2] - 1e-3,
    rate: 1e-4,
  });
  if (spans.length === 0) return undefined;
  const sizes = antennaSizes(observatory);
  const kinds = [...new Set(sizes)];
  const antennas = observatory.telescope.antennas.map((antenna, at) => ({
    ...antenna,
    diameter: sizes[at],
  }));
  const instrument = fitBeams(
    { ...observatory.telescope, antennas },
    kinds.map((diameter) => standardBeam({ kind: 'airy', diameter })),
    Int32Array.from(sizes, (size) => kinds.indexOf(size)),
  );
  const timeCount = Math.min(mostTimes, Math.ceil(totalSeconds(spans) / tuning.integrationSeconds));
  const channelCount = Math.min(mostChannels, tuning.channelCount);
  const channelWidth = tuning.bandwidth / channelCount;
  const times = evenTimes(spans, timeCount);
  const drifting = {
    ...evenObservation(instrument, sky, {
      startJd: jdFromUnix(times[0]),
      timeCount,
      integrationTime: totalSeconds(spans) / timeCount,
      startFrequency: tuning.frequency - (tuning.bandwidth - channelWidth) / 2,
      channelCount,
      channelWidth,
    }),
    timeJd: Float64Array.from(times, jdFromUnix),
  };
  const { raDeg, decDeg } = planner.icrsPlace(source, wanted[0].start);
  const centre = icrsCentre(raDeg, decDeg, plan.targets[source].name);
  return {
    observation: observatory.pointing === 'drift' ? drifting : tracking(drifting, centre, 'alt-az'),
    sefd: equivalentSefd(planner, source, spans),
  };
}
