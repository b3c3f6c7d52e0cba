import type { Beam } from '../beams/beam.ts';
import { DEGREE, SECONDS_PER_DAY } from '../constants.ts';
import type { Indices } from '../numerics/indices.ts';
import { wrapAngle } from '../numerics/vectors.ts';
import type { SkyModel } from '../sky/sky-model.ts';
import type { Feed, Telescope } from '../telescopes/telescope.ts';
import { type Baseline, baselineKey } from '../visibilities/axes.ts';
import type { Channels, PhaseCentre } from '../visibilities/metadata.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import type { Polarimetry } from './polarimetry.ts';
import type { Smearing, Subsampling } from './smearing.ts';
import type { Steering } from './steering.ts';

/** A telescope and how each of its antennas responds. Every beam has the same feed names. */
export interface Instrument {
  telescope: Telescope;
  beams: Beam[];
  /** An index into `beams` for each antenna, in the telescope's order. */
  beamOfAntenna: Int32Array;
}

/** All that a simulation needs, as plain, cloneable data. */
export interface Observation extends Instrument {
  sky: SkyModel;
  /** UTC, at the centre of each integration. */
  timeJd: Float64Array;
  integrationTime: Float64Array;
  channels: Channels;
  baselines: Baseline[];
  polarizations: Polarization[];
  /**
   * The output's rows, each as time × baselines.length + baseline. When absent, they are every
   * baseline of one time, then of the next.
   */
  rowCells?: Indices;
  /** Where each of `rowCells` goes in an output that several observations fill. */
  rowNumbers?: Indices;
  /** What the output calls its phase centre, if it is not phased. */
  fieldName?: string;
  /** The phase centre at each time. When absent, nothing is phased. */
  centres?: PhaseCentre[];
  /** When absent, beams are fixed to the ground. */
  steering?: Steering;
  smearing?: Smearing;
  /** That of the whole, if this is a part of one. */
  subsampling?: Subsampling;
  /** By default, pyuvsim's. */
  polarimetry?: Polarimetry;
}

/** Evenly spaced times and channels. */
export interface Sampling {
  /** The centre of the first integration. */
  startJd: number;
  timeCount: number;
  integrationTime: number;
  /** The centre of the first channel. */
  startFrequency: number;
  channelCount: number;
  channelWidth: number;
}

/** Gives each antenna the feeds and mount of its beam. */
export function fitBeams(
  telescope: Telescope,
  beams: Beam[],
  beamOfAntenna: Int32Array = new Int32Array(telescope.antennas.length),
): Instrument {
  const antennas = telescope.antennas.map((antenna, place) => {
    const { feeds, mount } = beams[beamOfAntenna[place]];
    return { ...antenna, feeds, mount };
  });
  return { telescope: { ...telescope, antennas }, beams, beamOfAntenna };
}

export function icrsCentre(raDeg: number, decDeg: number, name = 'target'): PhaseCentre {
  const [ra, dec] = [wrapAngle(raDeg * DEGREE), decDeg * DEGREE];
  return { id: 0, name, kind: 'sidereal', frame: 'icrs', epoch: 2000, ra, dec };
}

/** Every time phased to one centre. */
export function phasedTo(observation: Observation, centre: PhaseCentre): Observation {
  return { ...observation, centres: Array.from(observation.timeJd, () => centre) };
}

/** Every pair once, autocorrelations included, with the antenna listed earlier as the first. */
export function allBaselines(numbers: number[]): Baseline[] {
  return numbers.flatMap((first, place) =>
    numbers.slice(place).map((second): Baseline => [first, second]),
  );
}

export const byAntennaNumbers = (a: Baseline, b: Baseline): number =>
  baselineKey(...a) - baselineKey(...b);

/** The parallel hands, then the crossed. */
export function polarizationsOf(feeds: Feed[]): Polarization[] {
  const [a, b] = feeds.map(({ name }) => name);
  return (feeds.length === 1 ? [a + a] : [a + a, b + b, a + b, b + a]) as Polarization[];
}

/** Every baseline and polarization of an instrument, on an even grid. */
export function evenObservation(
  instrument: Instrument,
  sky: SkyModel,
  sampling: Sampling,
): Observation {
  const { startJd, timeCount, integrationTime, startFrequency, channelCount, channelWidth } =
    sampling;
  const steps = (length: number, first: number, step: number): Float64Array =>
    Float64Array.from({ length }, (_, index) => first + index * step);
  const { telescope, beams, beamOfAntenna } = instrument;
  return {
    telescope,
    beams,
    beamOfAntenna,
    sky,
    timeJd: steps(timeCount, startJd, integrationTime / SECONDS_PER_DAY),
    integrationTime: steps(timeCount, integrationTime, 0),
    channels: {
      frequency: steps(channelCount, startFrequency, channelWidth),
      width: steps(channelCount, channelWidth, 0),
      windowId: new Int32Array(channelCount),
    },
    baselines: allBaselines(telescope.antennas.map(({ number }) => number).sort((a, b) => a - b)),
    polarizations: polarizationsOf(beams[0].feeds),
  };
}
