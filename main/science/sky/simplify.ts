import {
  type Component,
  entriesOf,
  hasPolarization,
  listedSpectrum,
  shapeOf,
  sourceOf,
  type Spectrum,
  type Stokes,
} from './component.ts';
import { ENTRY_LENGTH, isListed, NOMINAL_FREQUENCY } from './sky-model.ts';
import { requireEntriesCover } from './spectra.ts';
import { spectralCurve } from './spectral-forms.ts';

/** What a format can hold besides unpolarized points with power laws. */
export interface Capacity {
  gaussians?: boolean;
  shapelets?: boolean;
  polarization?: boolean;
  /** Of spectra that are not listed. */
  rotationMeasure?: boolean;
  sources?: boolean;
  /** How many terms a logarithmic spectrum may have beyond its index. */
  curvatureTerms?: number;
  polynomials?: boolean;
  /** How a listed spectrum is joined up. A spline may have gaps. */
  lists?: 'list' | 'spline' | 'samples';
}

/** Told, for each component, of what could not be kept. */
export type NoteLoss = (loss: string) => void;

/** The spectrum at these frequencies, to be joined up as `form` says. */
export function sampled(
  component: Component,
  frequencies: number[],
  form: Capacity['lists'] = 'samples',
): Component {
  requireEntriesCover(component.form, component.terms ?? [], frequencies);
  const curve = spectralCurve(component);
  const entries = frequencies.map((frequency) => [frequency, ...curve(frequency)]);
  return { ...component, ...listedSpectrum(form, entries), rotationMeasure: 0 };
}

/** A shapelet's visibility at zero spacing: hₙ(0) iⁿ is √((n − 1)!! / n!!) for even n. */
export function totalFluxFactor(shapelet: number[] = []): number {
  const atOrigin = (order: number): number => {
    let value = order >= 0 && order % 2 === 0 ? 1 : 0;
    for (let n = 2; n <= order; n += 2) value *= Math.sqrt((n - 1) / n);
    return value;
  };
  let total = shapelet.length > 0 ? 0 : 1;
  for (let at = 0; at < shapelet.length; at += 3)
    total += atOrigin(shapelet[at]) * atOrigin(shapelet[at + 1]) * shapelet[at + 2];
  return total;
}

/** With each Stokes parameter multiplied by its own factor. */
function scaled(component: Component, factors: Stokes): Component {
  const { form, terms, stokes } = component;
  const factorOf = (at: number): number => {
    if (isListed(form)) return at % ENTRY_LENGTH === 0 ? 1 : factors[(at % ENTRY_LENGTH) - 1];
    return form === 'polynomial' ? factors[0] : 1;
  };
  return {
    ...component,
    stokes: stokes.map((flux, part) => flux * factors[part]) as Stokes,
    terms: terms?.map((term, at) => term * factorOf(at)),
  };
}

/** A least-squares line through log I against log ν, or the mean flux if any I is not positive. */
function fittedPowerLaw(spectrum: Spectrum): Spectrum {
  const entries = entriesOf(spectrum).filter(([, flux]) => !Number.isNaN(flux));
  const mean = (of: (entry: number[]) => number): number =>
    entries.reduce((sum, entry) => sum + of(entry), 0) / entries.length;
  const centre = mean(([frequency]) => Math.log(frequency));
  const x = ([frequency]: number[]): number => Math.log(frequency) - centre;
  const isPositive = entries.every(([, flux]) => flux > 0);
  const slope = isPositive
    ? mean((entry) => x(entry) * Math.log(entry[1])) / mean((entry) => x(entry) ** 2) || 0
    : 0;
  const stokes = [1, 2, 3, 4].map((part) =>
    mean((entry) => (entry[part] || 0) * Math.exp(-slope * x(entry))),
  ) as Stokes;
  if (isPositive) stokes[0] = Math.exp(mean(([, flux]) => Math.log(flux)));
  return { stokes, referenceFrequency: Math.exp(centre), spectralIndex: slope };
}

function withListHeld(component: Component, { lists }: Capacity, note: NoteLoss): Component {
  if (!lists) {
    note('listed fluxes became the power law that fits them best');
    return { ...component, ...fittedPowerLaw(component), form: undefined, terms: undefined };
  }
  const { form, rotationMeasure } = component;
  if (form !== lists && form !== 'samples')
    note('listed fluxes are joined up differently between their frequencies');
  if (rotationMeasure)
    note('rotation measures were applied at the listed frequencies and then dropped');
  else if (lists === 'spline') return component;
  const entries = entriesOf(component).filter(
    ([, flux]) => lists !== 'list' || !Number.isNaN(flux),
  );
  if (!rotationMeasure && !entries.some((entry) => entry.some(Number.isNaN)))
    return { ...component, ...listedSpectrum(lists, entries) };
  return sampled(
    component,
    entries.map(([frequency]) => frequency),
    lists,
  );
}

function withSpectrumHeld(component: Component, capacity: Capacity, note: NoteLoss): Component {
  const { form, terms, stokes } = component;
  if (!terms) return component;
  if (isListed(form)) return withListHeld(component, capacity, note);
  if (form === 'polynomial') {
    if (capacity.polynomials) return component;
    note('polynomial spectra became the power law that touches them at their reference frequency');
    return {
      ...component,
      form: undefined,
      terms: undefined,
      spectralIndex: stokes[0] === 0 ? 0 : terms[0] / stokes[0],
    };
  }
  const { curvatureTerms = 0 } = capacity;
  if (terms.slice(curvatureTerms).some((term) => term !== 0))
    note(`spectra lost their ${curvatureTerms ? 'terms beyond ' : ''}curvature`);
  return { ...component, terms: curvatureTerms > 0 ? terms.slice(0, curvatureTerms) : undefined };
}

/** The nearest component that a format can hold. */
export function simplified(given: Component, capacity: Capacity, note: NoteLoss): Component {
  let component =
    given.referenceFrequency > 0 ? given : { ...given, referenceFrequency: NOMINAL_FREQUENCY };
  const shape = shapeOf(given);
  if (shape === 'shapelet' && !capacity.shapelets) {
    note(`shapelets became ${capacity.gaussians ? 'Gaussians' : 'points'} of the same total flux`);
    const factor = totalFluxFactor(given.shapelet);
    component = { ...scaled(component, [factor, factor, factor, factor]), shapelet: undefined };
  }
  if (shape !== 'point' && !capacity.gaussians) {
    if (shape === 'gaussian') note('Gaussians became points');
    component = { ...component, ellipse: undefined };
  }
  if (!capacity.polarization && hasPolarization(component)) {
    note('Stokes Q, U and V were dropped');
    component = { ...scaled(component, [1, 0, 0, 0]), rotationMeasure: 0 };
  }
  component = withSpectrumHeld(component, capacity, note);
  if (component.rotationMeasure && !capacity.rotationMeasure) {
    note('rotation measures were dropped');
    component = { ...component, rotationMeasure: 0 };
  }
  if (!capacity.sources && sourceOf(component) !== component.name)
    note('the grouping into sources was dropped');
  return component;
}
