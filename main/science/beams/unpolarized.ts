import { SPEED_OF_LIGHT } from '../constants.ts';
import { jinc } from './bessel.ts';
import { JONES_LENGTH } from './jones.ts';

/** A pattern that both feeds share, and that does not tell polarizations apart. */
export type UnpolarizedPattern =
  | { kind: 'uniform' }
  | { kind: 'airy'; diameter: number }
  /** The field is exp(−θ² / 2σ²), with σ(ν) = sigma (ν / referenceFrequency)^spectralIndex. */
  | { kind: 'gaussian'; sigma: number; referenceFrequency: number; spectralIndex: number }
  /** A Gaussian as wide as the main lobe of a dish. */
  | { kind: 'gaussian-dish'; diameter: number };

/** Where jinc falls to one half, and a Gaussian's FWHM over σ, both as pyuvdata rounds them. */
const JINC_HALF_POINT = 2.2150894;
const FWHM_PER_SIGMA = 2.355;

/** Below this frequency, a dish's field does not fall to half before the horizon. */
export const lowestDishFrequency = (diameter: number): number =>
  (JINC_HALF_POINT * SPEED_OF_LIGHT) / (Math.PI * diameter);

/** The field, from the sine and cosine of the zenith angle. */
function fieldPattern(
  beam: UnpolarizedPattern,
  frequency: number,
): (sine: number, cosine: number) => number {
  if (beam.kind === 'uniform') return () => 1;
  if (beam.kind === 'airy') {
    const rim = (Math.PI * beam.diameter * frequency) / SPEED_OF_LIGHT;
    return (sine) => jinc(rim * sine);
  }
  const sigma =
    beam.kind === 'gaussian'
      ? beam.sigma * (frequency / beam.referenceFrequency) ** beam.spectralIndex
      : (2 * Math.asin(lowestDishFrequency(beam.diameter) / frequency)) / FWHM_PER_SIGMA;
  return (sine, cosine) => Math.exp(-0.5 * (Math.atan2(sine, cosine) / sigma) ** 2);
}

/** The field is shared equally between θ̂ and φ̂, as in pyuvdata. */
export function fillUnpolarizedJones(
  beam: UnpolarizedPattern,
  directions: Float64Array,
  frequency: number,
  jones: Float64Array,
): void {
  const field = fieldPattern(beam, frequency);
  for (let at = 0, to = 0; at < directions.length; at += 3, to += JONES_LENGTH) {
    const sine = Math.sqrt(directions[at] ** 2 + directions[at + 1] ** 2);
    const share = Math.SQRT1_2 * field(sine, directions[at + 2]);
    jones[to] = jones[to + 2] = jones[to + 4] = jones[to + 6] = share;
  }
}
