import { SPEED_OF_LIGHT } from '../constants.ts';
import { InputError, type Place } from '../errors.ts';
import type { BeamPattern } from './beam.ts';
import type { Interval } from './spectral-axis.ts';
import { lowestDishFrequency } from './unpolarized.ts';

/** Frequencies this close are the same, as in pyuvdata. */
const TOLERANCE = 1;

/** The frequencies at which a beam's file gives it, if it has one. */
export function tabulatedFrequencies(beam: BeamPattern): Float64Array | undefined {
  if (beam.kind === 'tabulated') return beam.available;
  return beam.kind === 'mwa-embedded' ? beam.coefficients.available : undefined;
}

/**
 * The band that a file covers. The nearest frequency serves for half a step beyond each end, and
 * everywhere if it is the only one.
 */
export function frequencyRange(beam: BeamPattern): Interval | undefined {
  const known = tabulatedFrequencies(beam);
  if (!known || !('frequencyInterpolation' in beam)) return undefined;
  const last = known.length - 1;
  if (beam.frequencyInterpolation !== 'nearest') return [known[0], known[last]];
  if (last === 0) return undefined;
  return [1.5 * known[0] - 0.5 * known[1], 1.5 * known[last] - 0.5 * known[last - 1]];
}

const megahertz = (hertz: number): number => Number((hertz / 1e6).toPrecision(9));

/** The band in which a beam can be had, and what to say beyond it. */
function limitOf(beam: BeamPattern): { band: Interval; cause: string; advice: string } | undefined {
  if (beam.kind === 'gaussian-dish') {
    const lowest = lowestDishFrequency(beam.diameter);
    return {
      band: [lowest + TOLERANCE, Infinity],
      cause: `a Gaussian beam of diameter ${beam.diameter} m has no width below ${(lowest / 1e6).toPrecision(4)} MHz`,
      advice: 'Give it a sigma instead.',
    };
  }
  if (beam.kind === 'ground-dipole' || beam.kind === 'mwa-analytic') {
    const nullFrequency = SPEED_OF_LIGHT / (2 * beam.height);
    return {
      band: [0, nullFrequency - 2 * TOLERANCE],
      cause: `a dipole ${beam.height} m above its screen is blind at the zenith by ${(nullFrequency / 1e6).toPrecision(4)} MHz`,
      advice: 'Choose a lower band or a lower dipole.',
    };
  }
  const band = frequencyRange(beam);
  if (!band || (beam.kind !== 'tabulated' && beam.kind !== 'mwa-embedded')) return undefined;
  const file = beam.kind === 'tabulated' ? beam.file : beam.coefficients.file;
  const [low, high] = band.map(megahertz);
  return low === high
    ? {
        band,
        cause: `the beam in ${file} is known only at ${low} MHz`,
        advice: 'To use it at every frequency, ask for "nearest" interpolation in frequency.',
      }
    : {
        band,
        cause: `the beam in ${file} covers ${low} to ${high} MHz`,
        advice: 'Keep the channels within that band, or give a beam that covers them.',
      };
}

export function requireBeamCovers(
  beam: BeamPattern,
  frequencies: Float64Array,
  place?: Place,
): void {
  const limit = limitOf(beam);
  if (!limit) return;
  const [low, high] = limit.band;
  const outside = frequencies.find((hertz) => hertz < low - TOLERANCE || hertz > high + TOLERANCE);
  if (outside === undefined) return;
  const found = `there is a channel at ${megahertz(outside)} MHz`;
  const cause = place ? limit.cause : limit.cause[0].toUpperCase() + limit.cause.slice(1);
  throw new InputError(`${cause}, but ${found}. ${limit.advice}`, place);
}
