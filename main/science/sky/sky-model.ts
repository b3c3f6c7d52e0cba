import { astrometry } from '../../../native/astrometry.ts';
import type { CelestialFrame } from '../astrometry/frames.ts';
import type { HealpixGrid } from '../numerics/healpix.ts';
import { gather, type Indices } from '../numerics/indices.ts';
import { gatherRows, type Ragged, rowLength, shared, sharedRows } from './columns.ts';

/**
 * How a component's terms c give its spectrum, with S₀ its Stokes parameters, α its spectral index
 * and r = ν / ν₀. The last three have terms [entry][ν, I, Q, U, V], with ν ascending and NaN where
 * there is no measurement.
 *
 * - `logarithmic`: S₀ exp(α ln r + c₀ ln² r + c₁ ln³ r + …). With no terms it is a power law, and
 *   with one a curved power law.
 * - `polynomial`: I = I₀ + c₀ (r − 1) + c₁ (r − 1)² + …, and Q, U and V in proportion.
 * - `list`: a power law between entries and beyond them, or a straight line unless both are positive.
 * - `spline`: r^α times a cubic spline through S / r^α, within the entries only.
 * - `samples`: at the entries only.
 */
export const SPECTRAL_FORMS = ['logarithmic', 'polynomial', 'list', 'spline', 'samples'] as const;
export type SpectralForm = (typeof SPECTRAL_FORMS)[number];

/** The reference of a flat spectrum that has none, where one is needed. */
export const NOMINAL_FREQUENCY = 1e8;

/** The length of one entry of a listed spectrum. */
export const ENTRY_LENGTH = 5;

export const isListed = (form?: SpectralForm): boolean =>
  form === 'list' || form === 'spline' || form === 'samples';

export interface DiffuseGrid extends HealpixGrid {
  frame: CelestialFrame;
}

/** A column that is absent is zero or empty throughout. */
export interface Spectra {
  /** [component][I, Q, U, V], in Jy at the reference frequency. */
  stokes: Float64Array;
  /** May be zero if the spectrum is flat. */
  referenceFrequency: Float64Array;
  spectralIndex: Float64Array;
  /** Indices into {@link SPECTRAL_FORMS}. Present if any spectrum is more than a power law. */
  forms?: Uint8Array;
  terms?: Ragged;
  /** Q + iU turns by exp(2i RM (λ² − λ₀²)). In radians a square metre. */
  rotationMeasure?: Float64Array;
}

/** A Gaussian's full width at half maximum, in standard deviations. */
export const SIGMAS_PER_WIDTH = Math.sqrt(8 * Math.LN2);

export interface Shapes {
  /** [component][major, minor, position angle]: full widths at half maximum, zero for a point. */
  ellipses: Float64Array;
  /** [term][n₁, n₂, coefficient]. An ellipse with no terms is a Gaussian. */
  shapelets?: Ragged;
}

/** Components, as columns of plain, cloneable data. `component.ts` gives them one at a time. */
export interface SkyModel extends Spectra, Partial<Shapes> {
  names: string[];
  /** The source that each belongs to. When absent, each is a source of its own. */
  sourceNames?: string[];
  /** ICRS. */
  ra: Float64Array;
  dec: Float64Array;
  /** Present if every component is a pixel of one map: a point with the flux of the whole pixel. */
  healpix?: { grid: DiffuseGrid; pixels: Int32Array };
}

/** Points with these names, at the origin and with no flux. */
export function allocateSky(names: string[]): SkyModel {
  const column = (width = 1): Float64Array => new Float64Array(width * names.length);
  return {
    names,
    ra: column(),
    dec: column(),
    stokes: column(4),
    referenceFrequency: column(),
    spectralIndex: column(),
  };
}

export function selectSources(sky: SkyModel, chosen: Indices): SkyModel {
  const pick = (names: string[]): string[] => Array.from(chosen, (index) => names[index]);
  return {
    names: pick(sky.names),
    sourceNames: sky.sourceNames && pick(sky.sourceNames),
    ra: gather(sky.ra, chosen),
    dec: gather(sky.dec, chosen),
    stokes: gather(sky.stokes, chosen, 4),
    referenceFrequency: gather(sky.referenceFrequency, chosen),
    spectralIndex: gather(sky.spectralIndex, chosen),
    forms: sky.forms && gather(sky.forms, chosen),
    terms: sky.terms && gatherRows(sky.terms, chosen),
    rotationMeasure: sky.rotationMeasure && gather(sky.rotationMeasure, chosen),
    ellipses: sky.ellipses && gather(sky.ellipses, chosen, 3),
    shapelets: sky.shapelets && gatherRows(sky.shapelets, chosen),
    healpix: sky.healpix && { ...sky.healpix, pixels: gather(sky.healpix.pixels, chosen) },
  };
}

/** The spectra in memory that threads share. A large sky is there already. */
export function sharedSpectra(sky: Spectra): Spectra {
  return {
    stokes: shared(sky.stokes),
    referenceFrequency: shared(sky.referenceFrequency),
    spectralIndex: shared(sky.spectralIndex),
    forms: sky.forms && shared(sky.forms),
    terms: sky.terms && sharedRows(sky.terms),
    rotationMeasure: sky.rotationMeasure && shared(sky.rotationMeasure),
  };
}

/** Nothing for a sky of points. */
export function sharedShapes({ ellipses, shapelets }: SkyModel): Shapes | undefined {
  return ellipses && { ellipses: shared(ellipses), shapelets: shapelets && sharedRows(shapelets) };
}

export function isExtended({ ellipses, shapelets }: Partial<Shapes>, index: number): boolean {
  if (!ellipses) return false;
  return ellipses[3 * index] > 0 || ellipses[3 * index + 1] > 0 || rowLength(shapelets, index) > 0;
}

const SHAPELET_TERMS_PER_GAUSSIAN = 25;

/** The work of summing the extended components, counted in Gaussians. */
export function shapeWork(sky: SkyModel): number {
  if (!sky.ellipses) return 0;
  let count = 0;
  for (let index = 0; index < sky.ra.length; index++) if (isExtended(sky, index)) count++;
  return count + (sky.shapelets?.values.length ?? 0) / 3 / SHAPELET_TERMS_PER_GAUSSIAN;
}

/** ICRS unit vectors, [component][3], in memory that threads share. */
export function sourceDirections({ ra, dec }: SkyModel): Float64Array {
  const directions = new Float64Array(new SharedArrayBuffer(3 * ra.byteLength));
  astrometry().unitVectors(ra, dec, directions);
  return directions;
}

export function isPolarized({ stokes, forms, terms }: Spectra): boolean {
  for (let at = 0; at < stokes.length; at += 4) {
    if (stokes[at + 1] || stokes[at + 2] || stokes[at + 3]) return true;
  }
  if (!forms || !terms) return false;
  return forms.some((form, index) => {
    if (!isListed(SPECTRAL_FORMS[form])) return false;
    for (let at = 0, start = terms.starts[index]; at < rowLength(terms, index); at++) {
      if (at % ENTRY_LENGTH > 1 && Math.abs(terms.values[start + at]) > 0) return true;
    }
    return false;
  });
}
