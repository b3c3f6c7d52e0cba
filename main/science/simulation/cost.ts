import { isPolarized } from '../sky/sky-model.ts';
import type { Precision } from '../visibilities/dataset.ts';
import { weightCount } from './direct.ts';
import type { Observation } from './observation.ts';

export interface CostEstimate {
  /** Good to a factor of two or so, on a recent desktop processor. */
  seconds: number;
  memoryBytes: number;
  outputBytes: number;
}

/** Seconds on one core. The first two are in single precision, and double in double. */
const MULTIPLY_ADD = 2.5e-11;
const PHASOR = 1e-9;
const BEAM_AND_FLUX = 4e-8;
const POSITION = 4e-8;
const POLARIZATION_ANGLE = 3e-7;
const SLICE = 3e-6;
const SAMPLE = 1e-8;
const WRITTEN_SAMPLE = 2e-8;
const WRITTEN_ROW = 3e-7;
const START = 0.3;

const ROW_BYTES = 100;
const SOURCE_BYTES = 250;
const THREAD_BYTES = 50e6;
const FIXED_BYTES = 260e6;

export const bytesPerSample = (precision: Precision): number => (precision === 'single' ? 8 : 16);

/** Gives the seconds that one time and channel take for some baselines and sources that are up. */
export function sliceCost(
  observation: Observation,
  precision: Precision,
): (baselines: number, sources: number) => number {
  const { telescope, beams, sky, polarizations } = observation;
  const count = weightCount(beams, isPolarized(sky));
  const multiplyAdds = count === undefined ? 32 : 2 + 2 * count;
  const width = precision === 'single' ? 1 : 2;
  return (baselines, sources) => {
    const antennas = Math.min(telescope.antennas.length, 2 * baselines);
    const kernel = width * (baselines * multiplyAdds * MULTIPLY_ADD + antennas * PHASOR);
    return (
      SLICE +
      baselines * polarizations.length * SAMPLE +
      sources * (kernel + beams.length * BEAM_AND_FLUX)
    );
  };
}

/** The seconds to find where one source is at one time. */
export function positionCost({ sky }: Observation): number {
  return POSITION + (isPolarized(sky) ? POLARIZATION_ANGLE : 0);
}

/** Takes half of the sources to be up. */
export function estimateCost(
  observation: Observation,
  precision: Precision,
  threads: number,
): CostEstimate {
  const { sky, timeJd, channels, baselines, polarizations } = observation;
  const sources = sky.names.length;
  const rows = timeJd.length * baselines.length;
  const samples = rows * channels.frequency.length * polarizations.length;
  const slice = sliceCost(observation, precision)(baselines.length, sources / 2);
  const computing =
    timeJd.length * (channels.frequency.length * slice + sources * positionCost(observation));
  const writing = samples * WRITTEN_SAMPLE + rows * WRITTEN_ROW;
  return {
    seconds: START + computing / threads + writing,
    memoryBytes: FIXED_BYTES + threads * THREAD_BYTES + rows * ROW_BYTES + sources * SOURCE_BYTES,
    outputBytes: samples * bytesPerSample(precision) + rows * ROW_BYTES,
  };
}
