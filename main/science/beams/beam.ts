import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError, type Place } from '../errors.ts';
import { type Feed, linearFeeds, type Mount } from '../telescopes/telescope.ts';
import { jinc } from './bessel.ts';

/** A pattern that both feeds share, and that does not tell polarizations apart. */
type UnpolarizedPattern =
  | { kind: 'uniform' }
  | { kind: 'airy'; diameter: number }
  /** The field is exp(−θ² / 2σ²), with σ(ν) = sigma (ν / referenceFrequency)^spectralIndex. */
  | { kind: 'gaussian'; sigma: number; referenceFrequency: number; spectralIndex: number }
  /** A Gaussian as wide as the main lobe of a dish. */
  | { kind: 'gaussian-dish'; diameter: number };

export type BeamPattern = UnpolarizedPattern | { kind: 'short-dipole' };

/** A cloneable description of an antenna's response. It points at the zenith. */
export type Beam = BeamPattern & { feeds: Feed[]; mount: Mount };

/** A beam with x to the east and y to the north. */
export function standardBeam(pattern: BeamPattern, mount: Mount = 'fixed'): Beam {
  return { ...pattern, feeds: linearFeeds('east'), mount };
}

/** Whether every element of the Jones matrix is the same. */
export function isUnpolarized(beam: BeamPattern): beam is UnpolarizedPattern {
  return beam.kind !== 'short-dipole';
}

export function dependsOnFrequency(beam: BeamPattern): boolean {
  if (beam.kind === 'gaussian') return beam.spectralIndex !== 0;
  return beam.kind === 'airy' || beam.kind === 'gaussian-dish';
}

/** Where jinc falls to one half, and a Gaussian's FWHM over σ, both as pyuvdata rounds them. */
const JINC_HALF_POINT = 2.2150894;
const FWHM_PER_SIGMA = 2.355;

/** Below this frequency, a dish's field does not fall to half before the horizon. */
const lowestDishFrequency = (diameter: number): number =>
  (JINC_HALF_POINT * SPEED_OF_LIGHT) / (Math.PI * diameter);

export function requireBeamCovers(beam: Beam, frequencies: Float64Array, place?: Place): void {
  if (beam.kind !== 'gaussian-dish') return;
  const lowest = lowestDishFrequency(beam.diameter);
  const outside = frequencies.find((frequency) => frequency < lowest);
  if (outside === undefined) return;
  throw new InputError(
    `a Gaussian beam of diameter ${beam.diameter} m has no width below ` +
      `${(lowest / 1e6).toPrecision(4)} MHz, but there is a channel at ${outside / 1e6} MHz. ` +
      'Give it a sigma instead.',
    place,
  );
}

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

/** The numbers in one complex 2 × 2 matrix. */
export const JONES_LENGTH = 8;

/** Each feed's direction, projected on θ̂ and φ̂. At the zenith, θ̂ is north. */
function fillDipoleJones(feeds: Feed[], directions: Float64Array, jones: Float64Array): void {
  feeds.forEach(({ angle }, feed) => {
    const [feedEast, feedNorth] = [Math.sin(angle), Math.cos(angle)];
    for (let at = 0, to = 4 * feed; at < directions.length; at += 3, to += JONES_LENGTH) {
      const sine = Math.sqrt(directions[at] ** 2 + directions[at + 1] ** 2);
      const east = sine > 0 ? directions[at] / sine : 0;
      const north = sine > 0 ? directions[at + 1] / sine : 1;
      jones[to] = directions[at + 2] * (feedEast * east + feedNorth * north);
      jones[to + 2] = feedNorth * east - feedEast * north;
    }
  });
}

/**
 * The response of each feed to the field along θ̂ (away from the zenith) and φ̂ (from east towards
 * north). An unpolarized beam shares its field equally between the two, as pyuvdata's do.
 *
 * @param directions unit vectors, [direction][east, north, up]
 * @returns [direction][feed][θ̂, φ̂][real, imaginary], with room for two feeds
 */
export function evaluateJones(
  beam: Beam,
  directions: Float64Array,
  frequency: number,
  jones: Float64Array = new Float64Array((JONES_LENGTH * directions.length) / 3),
): Float64Array {
  jones.fill(0);
  if (!isUnpolarized(beam)) {
    fillDipoleJones(beam.feeds, directions, jones);
    return jones;
  }
  const field = fieldPattern(beam, frequency);
  for (let at = 0, to = 0; at < directions.length; at += 3, to += JONES_LENGTH) {
    const sine = Math.sqrt(directions[at] ** 2 + directions[at + 1] ** 2);
    const share = Math.SQRT1_2 * field(sine, directions[at + 2]);
    jones[to] = jones[to + 2] = jones[to + 4] = jones[to + 6] = share;
  }
  return jones;
}

/**
 * The response to unpolarized power, averaged over the feeds: 1 at the zenith and 0 below the
 * horizon.
 *
 * @param directions unit vectors, [direction][east, north, up]
 */
export function beamPower(beam: Beam, directions: Float64Array, frequency: number): Float64Array {
  const jones = evaluateJones(beam, directions, frequency);
  return new Float64Array(directions.length / 3).map((_, direction) => {
    if (directions[3 * direction + 2] <= 0) return 0;
    let power = 0;
    for (let part = 0; part < 4 * beam.feeds.length; part++) {
      power += jones[JONES_LENGTH * direction + part] ** 2;
    }
    return power / beam.feeds.length;
  });
}
