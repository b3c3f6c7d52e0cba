import { isPolarized } from '../sky/sky-model.ts';
import type { Precision } from '../visibilities/dataset.ts';
import { weightCount } from './direct.ts';
import type { Observation } from './observation.ts';

/** The seconds that one time and channel take for some baselines and sources that are up. */
export type SliceCost = (baselines: number, sources: number) => number;

/** Seconds on one core. The first two are in single precision, and double in double. */
const MULTIPLY_ADD = 2.5e-11;
const PHASOR = 1e-9;
const BEAM_AND_FLUX = 4e-8;
const POSITION = 4e-8;
const POLARIZATION_ANGLE = 3e-7;
const SLICE = 3e-6;
const SAMPLE = 1e-8;

export const bytesPerSample = (precision: Precision): number => (precision === 'single' ? 8 : 16);

/** The direct sum alone. */
export function directCost(observation: Observation, precision: Precision): SliceCost {
  const { telescope, beams, sky } = observation;
  const count = weightCount(beams, isPolarized(sky));
  const multiplyAdds = count === undefined ? 32 : 2 + 2 * count;
  const width = precision === 'single' ? 1 : 2;
  return (baselines, sources) => {
    const antennas = Math.min(telescope.antennas.length, 2 * baselines);
    return sources * width * (baselines * multiplyAdds * MULTIPLY_ADD + antennas * PHASOR);
  };
}

/** Adds what comes before and after a sum over points. */
export function sliceCost({ beams, polarizations }: Observation, sum: SliceCost): SliceCost {
  return (baselines, sources) =>
    SLICE +
    sum(baselines, sources) +
    baselines * polarizations.length * SAMPLE +
    sources * beams.length * BEAM_AND_FLUX;
}

/** The seconds to find where one source is at one time. */
export function positionCost({ sky }: Observation): number {
  return POSITION + (isPolarized(sky) ? POLARIZATION_ANGLE : 0);
}
