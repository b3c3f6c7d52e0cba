import { horizonAxes } from '../astrometry/site.ts';
import { InputError, type Warn } from '../errors.ts';
import { dot } from '../numerics/vectors.ts';
import { type XOrientation, xOrientationOf } from '../telescopes/telescope.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import { stokesTerms, type Term } from '../visibilities/stokes.ts';
import { axesFinder } from '../visibilities/uvw.ts';
import type { StokesParameter } from './image.ts';

export interface MixOptions {
  convention: 'sum' | 'avg';
  xOrientation?: XOrientation;
  /** Whether to turn Q and U from the axes of an alt-az mount to those of the sky. */
  parallactic?: boolean;
}

/** The correlations, with their factors, that add up to a Stokes parameter in a row. */
export type Mix = (row: number) => Term[];

const PSEUDO_STOKES = { I: 'pI', Q: 'pQ', U: 'pU', V: 'pV' } as const;

function fixedTerms(
  { polarizations: held, telescope }: VisibilityMetadata,
  stokes: StokesParameter,
  { convention, xOrientation = xOrientationOf(telescope) }: MixOptions,
  warn: Warn,
): Term[] {
  const wanted = PSEUDO_STOKES[stokes];
  if (held.includes(wanted)) return [[wanted, 1, 0]];
  const feeds = held.some((name) => /[rl]/.test(name)) ? 'circular' : 'linear';
  const terms = stokesTerms(wanted, feeds, xOrientation ?? 'north', convention);
  const present = terms.filter(([name]) => held.includes(name));
  if (stokes === 'I' && present.length === 1) {
    const [[name, factor]] = present;
    warn(`The data have only ${name} of the parallel hands, so the sky is taken as unpolarized.`);
    return [[name, 2 * factor, 0]];
  }
  if (present.length < terms.length) {
    const needed = terms.map(([name]): Polarization => name).join(' and ');
    throw new InputError(
      `Stokes ${stokes} needs ${needed}, and the data have ${held.join(', ')}. Give other data${held.length > 1 ? ', or another --stokes' : ''}.`,
    );
  }
  if (feeds === 'linear' && !xOrientation && 'QV'.includes(stokes)) {
    warn(
      'The data do not say that x points north or east, so north was taken. If it points east, Q and V have the wrong sign: give --x-orientation east.',
    );
  }
  return terms;
}

const scaled = (terms: Term[], factor: number): Term[] =>
  terms.map(([name, real, imaginary]) => [name, factor * real, factor * imaginary]);

/** On the sky, Q + iU is that of the feeds times exp(2iχ), where the zenith has position angle χ. */
export function mixFor(
  metadata: VisibilityMetadata,
  stokes: StokesParameter,
  options: MixOptions,
  warn: Warn,
): Mix {
  const own = fixedTerms(metadata, stokes, options, warn);
  if (!options.parallactic || stokes === 'I' || stokes === 'V') return () => own;
  const other = fixedTerms(metadata, stokes === 'Q' ? 'U' : 'Q', options, warn);
  const [axesOf, zenith] = [axesFinder(metadata), horizonAxes(metadata.telescope.site)[2]];
  return (row) => {
    const [east, north] = axesOf(row);
    const twice = 2 * Math.atan2(dot(east, zenith), dot(north, zenith));
    const sin = stokes === 'Q' ? -Math.sin(twice) : Math.sin(twice);
    return [...scaled(own, Math.cos(twice)), ...scaled(other, sin)];
  };
}
