import type { Beam } from '../beams/beam.ts';
import { isPolarized, shapeWork } from '../sky/sky-model.ts';
import type { Precision } from '../visibilities/dataset.ts';
import { weightCount } from './direct.ts';
import type { Observation } from './observation.ts';

/** An observation, with what takes a pass over its sky to find. */
export interface Workload extends Observation {
  isPolarized: boolean;
  /** The mean work of a source's shape, in Gaussians. */
  shapesPerSource: number;
}

export function workloadOf(observation: Observation): Workload {
  const { sky } = observation;
  return {
    ...observation,
    isPolarized: isPolarized(sky),
    shapesPerSource: shapeWork(sky) / sky.ra.length,
  };
}

/** The seconds that one time and channel take for some baselines and sources that are up. */
export type SliceCost = (baselines: number, sources: number) => number;

/** Seconds on one core. The first two are in single precision, and double in double. */
const MULTIPLY_ADD = 2.5e-11;
const PHASOR = 1e-9;
const BEAM_AND_FLUX = 4e-8;
const DETAILED_BEAM = 4e-7;
const GAUSSIAN = 4e-9;
const POSITION = 4e-8;
const POLARIZATION_ANGLE = 3e-7;
const SLICE = 3e-6;
const SAMPLE = 1e-8;

const DETAILED_BEAMS: Beam['kind'][] = ['mwa-analytic', 'mwa-embedded', 'tabulated'];

export const bytesPerSample = (precision: Precision): number => (precision === 'single' ? 8 : 16);

/** The direct sum alone. */
export function directCost(workload: Workload, precision: Precision): SliceCost {
  const { telescope, beams } = workload;
  const count = weightCount(beams, workload.isPolarized);
  const multiplyAdds = count === undefined ? 32 : 2 + 2 * count;
  const width = precision === 'single' ? 1 : 2;
  return (baselines, sources) => {
    const antennas = Math.min(telescope.antennas.length, 2 * baselines);
    return sources * width * (baselines * multiplyAdds * MULTIPLY_ADD + antennas * PHASOR);
  };
}

/** Adds what comes before and after a sum over points. */
export function sliceCost(workload: Workload, sum: SliceCost): SliceCost {
  const { beams, polarizations, shapesPerSource } = workload;
  const detailed = beams.filter(({ kind }) => DETAILED_BEAMS.includes(kind));
  const perSource = beams.length * BEAM_AND_FLUX + detailed.length * DETAILED_BEAM;
  return (baselines, sources) =>
    SLICE +
    sum(baselines, sources) +
    baselines * polarizations.length * SAMPLE +
    sources * (perSource + baselines * shapesPerSource * GAUSSIAN);
}

/** The seconds to find where one source is at one time. */
export function positionCost(workload: Workload): number {
  return POSITION + (workload.isPolarized ? POLARIZATION_ANGLE : 0);
}
