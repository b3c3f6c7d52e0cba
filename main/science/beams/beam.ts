import { type Feed, linearFeeds, type Mount } from '../telescopes/telescope.ts';
import { type EmbeddedTile, fillEmbeddedJones } from './embedded.ts';
import { applyGain, fillFeedJones, JONES_LENGTH, ROW_LENGTH } from './jones.ts';
import { type PointedGaussian, pointedGaussianGain } from './pointed-gaussian.ts';
import { fillTabulatedJones, type TabulatedPattern } from './tabulated.ts';
import {
  type AnalyticTile,
  applyArrayFactor,
  groundScreenGain,
  uncoupledCurrents,
} from './tile.ts';
import { fillUnpolarizedJones, type UnpolarizedPattern } from './unpolarized.ts';

export { requireBeamCovers } from './coverage.ts';
export { JONES_LENGTH };

export type BeamPattern =
  | UnpolarizedPattern
  | { kind: 'short-dipole' }
  /** A short dipole at a height above an endless ground screen, as in the EDA2. */
  | { kind: 'ground-dipole'; height: number }
  | PointedGaussian
  | AnalyticTile
  | EmbeddedTile
  | TabulatedPattern;

/**
 * A cloneable description of an antenna's response, in a frame whose zenith is the antenna's axis.
 * Its large arrays are shared between threads, so a clone is cheap.
 */
export type Beam = BeamPattern & { feeds: Feed[]; mount: Mount };

/** A beam with x to the east and y to the north. */
export function standardBeam(pattern: BeamPattern, mount: Mount = 'fixed'): Beam {
  return { ...pattern, feeds: linearFeeds('east'), mount };
}

/** Whether every element of the Jones matrix is the same. */
export function isUnpolarized(beam: BeamPattern): beam is UnpolarizedPattern {
  return ['uniform', 'airy', 'gaussian', 'gaussian-dish'].includes(beam.kind);
}

export function hasRealJones(beam: BeamPattern): boolean {
  if (beam.kind === 'tabulated') return beam.header.quantity === 'power';
  return beam.kind !== 'mwa-analytic' && beam.kind !== 'mwa-embedded';
}

export function dependsOnFrequency(beam: BeamPattern): boolean {
  if (beam.kind === 'gaussian') return beam.spectralIndex !== 0;
  return beam.kind !== 'uniform' && beam.kind !== 'short-dipole';
}

/** The files that a beam was read from. */
export function beamFiles(beam: BeamPattern): string[] {
  if (beam.kind === 'tabulated') return [beam.file, ...(beam.tile ? [beam.tile.couplingFile] : [])];
  return beam.kind === 'mwa-embedded' ? [beam.coefficients.file] : [];
}

/**
 * The response of each feed to the field along θ̂ (away from the zenith) and φ̂ (from east towards
 * north).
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
  if (isUnpolarized(beam)) fillUnpolarizedJones(beam, directions, frequency, jones);
  else if (beam.kind === 'tabulated') fillTabulatedJones(beam, directions, frequency, jones);
  else if (beam.kind === 'mwa-embedded') fillEmbeddedJones(beam, directions, frequency, jones);
  else if (beam.kind === 'pointed-gaussian') {
    fillFeedJones('ideal', beam.feeds, directions, jones);
    applyGain(directions, jones, pointedGaussianGain(beam, frequency));
  } else {
    fillFeedJones('dipole', beam.feeds, directions, jones);
    if (beam.kind === 'short-dipole') return jones;
    applyGain(directions, jones, groundScreenGain(beam.height, frequency));
    if (beam.kind === 'mwa-analytic') {
      applyArrayFactor(uncoupledCurrents(beam, frequency), directions, frequency, jones);
    }
  }
  return jones;
}

/**
 * The response to unpolarized power, averaged over the feeds.
 *
 * @param directions unit vectors, [direction][east, north, up]
 * @param lowestUp the response is 0 from this height down, which is the horizon by default
 */
export function beamPower(
  beam: Beam,
  directions: Float64Array,
  frequency: number,
  lowestUp = 0,
): Float64Array {
  const jones = evaluateJones(beam, directions, frequency);
  return new Float64Array(directions.length / 3).map((_, direction) => {
    if (directions[3 * direction + 2] <= lowestUp) return 0;
    let power = 0;
    for (let part = 0; part < ROW_LENGTH * beam.feeds.length; part++) {
      power += jones[JONES_LENGTH * direction + part] ** 2;
    }
    return power / beam.feeds.length;
  });
}
