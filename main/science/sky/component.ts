import { GrowingColumn, GrowingNames, GrowingRows, rowLength, rowOf } from './columns.ts';
import {
  type DiffuseGrid,
  ENTRY_LENGTH,
  isExtended,
  isListed,
  type SkyModel,
  SPECTRAL_FORMS,
  type SpectralForm,
} from './sky-model.ts';
import { spectrumAt } from './spectra.ts';

export type Stokes = [i: number, q: number, u: number, v: number];

/** One row of `Spectra`, which gives the meaning of each part. */
export interface Spectrum {
  stokes: Stokes;
  referenceFrequency: number;
  spectralIndex: number;
  /** `logarithmic` when absent. */
  form?: SpectralForm;
  terms?: number[];
  rotationMeasure?: number;
}

/** One row of a {@link SkyModel}. Catalogues are read, filtered and written as streams of these. */
export interface Component extends Spectrum {
  name: string;
  /** The name of the source that it belongs to, by default its own. */
  source?: string;
  ra: number;
  dec: number;
  /** Full widths at half maximum, and the first one's position angle from north through east. */
  ellipse?: [major: number, minor: number, positionAngle: number];
  /** [term][n₁, n₂, coefficient] */
  shapelet?: number[];
  pixel?: { grid: DiffuseGrid; index: number };
}

export const sourceOf = ({ name, source }: Component): string => source ?? name;

export function shapeOf({ ellipse, shapelet }: Component): 'point' | 'gaussian' | 'shapelet' {
  if (shapelet?.length) return 'shapelet';
  return ellipse && (ellipse[0] > 0 || ellipse[1] > 0) ? 'gaussian' : 'point';
}

/** A spectrum's [ν, I, Q, U, V] entries, or its reference alone if it lists none. */
export function entriesOf({ form, terms = [], stokes, referenceFrequency }: Spectrum): number[][] {
  if (!isListed(form)) return [[referenceFrequency, ...stokes]];
  const entries: number[][] = [];
  for (let at = 0; at < terms.length; at += ENTRY_LENGTH) {
    entries.push(terms.slice(at, at + ENTRY_LENGTH));
  }
  return entries;
}

export const hasPolarization = (spectrum: Spectrum): boolean =>
  entriesOf(spectrum).some(
    ([, , q, u, v]) => Math.abs(q) > 0 || Math.abs(u) > 0 || Math.abs(v) > 0,
  );

/** Whether it gives finite fluxes. A list or a spline bridges a missing entry. */
export function isMeasured({ stokes, spectralIndex, form, terms }: Spectrum): boolean {
  const bridges = (term: number): boolean =>
    Number.isNaN(term) && (form === 'list' || form === 'spline');
  const sum = stokes[0] + spectralIndex + stokes[1] + stokes[2] + stokes[3];
  return (
    Number.isFinite(sum) && (terms?.every((term) => Number.isFinite(term) || bridges(term)) ?? true)
  );
}

/**
 * A listed spectrum, whose reference is its first measurement.
 *
 * @param entries [ν, I, Q, U, V] in any order, of which there is at least one
 */
export function listedSpectrum(form: SpectralForm, entries: number[][]): Spectrum {
  const sorted = entries.toSorted((a, b) => a[0] - b[0]);
  const [referenceFrequency, i, q, u, v] = sorted.find((at) => !Number.isNaN(at[1])) ?? sorted[0];
  const terms: number[] = [];
  for (const entry of sorted) terms.push(...entry);
  return { stokes: [i, q || 0, u || 0, v || 0], referenceFrequency, spectralIndex: 0, form, terms };
}

export function componentAt(sky: SkyModel, index: number): Component {
  const { ellipses, shapelets, healpix } = sky;
  return {
    name: sky.names[index],
    source: sky.sourceNames?.[index],
    ra: sky.ra[index],
    dec: sky.dec[index],
    ...spectrumAt(sky, index),
    ellipse:
      ellipses && isExtended(sky, index)
        ? [ellipses[3 * index], ellipses[3 * index + 1], ellipses[3 * index + 2]]
        : undefined,
    shapelet:
      shapelets && rowLength(shapelets, index) > 0 ? [...rowOf(shapelets, index)] : undefined,
    pixel: healpix && { grid: healpix.grid, index: healpix.pixels[index] },
  };
}

export function* componentsOf(sky: SkyModel): Generator<Component> {
  for (let index = 0; index < sky.names.length; index++) yield componentAt(sky, index);
}

/** Makes a property that is worked out when it is first read, and is an ordinary one from then on. */
function defer<K extends keyof SkyModel>(sky: SkyModel, key: K, make: () => SkyModel[K]): void {
  const set = (value: SkyModel[K]): SkyModel[K] =>
    Object.defineProperty(sky, key, { value, writable: true })[key];
  Object.defineProperty(sky, key, { get: () => set(make()), set });
}

/** The names stay packed until they are read. A simulation never reads them. */
export function collectSky(components: Iterable<Component>): SkyModel {
  const [ra, dec, stokes, frequency, index, forms, rotation, ellipses, pixels] = Array.from(
    { length: 9 },
    () => new GrowingColumn(),
  );
  const [terms, shapelets] = [new GrowingRows(), new GrowingRows()];
  const [names, sources] = [new GrowingNames(), new GrowingNames()];
  let firstGrouped: number | undefined;
  let grid: DiffuseGrid | undefined;
  let length = 0;
  for (const component of components) {
    const { name, source = name, ellipse, pixel } = component;
    const at = length++;
    names.add(name);
    if (source !== name) firstGrouped ??= at;
    if (firstGrouped !== undefined) sources.add(source);
    ra.set(at, component.ra);
    dec.set(at, component.dec);
    for (let part = 0; part < 4; part++) stokes.set(4 * at + part, component.stokes[part]);
    frequency.set(at, component.referenceFrequency);
    index.set(at, component.spectralIndex);
    if (component.form) forms.set(at, SPECTRAL_FORMS.indexOf(component.form));
    rotation.set(at, component.rotationMeasure ?? 0);
    if (shapeOf(component) !== 'point')
      ellipse?.forEach((value, part) => ellipses.set(3 * at + part, value));
    terms.add(component.terms);
    shapelets.add(component.shapelet);
    grid = at === 0 || pixel?.grid === grid ? pixel?.grid : undefined;
    if (pixel) pixels.set(at, pixel.index);
  }
  const [allTerms, allShapelets] = [terms.finish(), shapelets.finish()];
  const sky: SkyModel = {
    names: [],
    sourceNames: undefined,
    ra: ra.finish(Float64Array, length),
    dec: dec.finish(Float64Array, length),
    stokes: stokes.finish(Float64Array, 4 * length),
    referenceFrequency: frequency.finish(Float64Array, length),
    spectralIndex: index.finish(Float64Array, length),
    forms: allTerms && forms.finish(Uint8Array, length),
    terms: allTerms,
    rotationMeasure: rotation.isEmpty ? undefined : rotation.finish(Float64Array, length),
    ellipses:
      ellipses.isEmpty && !allShapelets ? undefined : ellipses.finish(Float64Array, 3 * length),
    shapelets: allShapelets,
    healpix: grid && { grid, pixels: pixels.finish(Int32Array, length) },
  };
  defer(sky, 'names', () => names.unpack());
  if (firstGrouped !== undefined) {
    defer(sky, 'sourceNames', () => names.unpack().slice(0, firstGrouped).concat(sources.unpack()));
  }
  return sky;
}
