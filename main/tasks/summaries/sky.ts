import { DEGREE } from '../../science/constants.ts';
import { type Component, hasPolarization, shapeOf, sourceOf } from '../../science/sky/component.ts';
import { isListed } from '../../science/sky/sky-model.ts';
import { counted, labelled, span } from '../framework/wording.ts';

type SpectrumKind = 'flat' | 'power-law' | 'curved' | 'polynomial' | 'listed';

export interface SkySummary {
  kind: 'sky';
  format: string;
  /** Neighbouring components of one source count once. */
  sourceCount: number;
  componentCount: number;
  shapes: Record<'point' | 'gaussian' | 'shapelet', number>;
  healpix?: { nside: number; order: string; frame: string };
  spectra: SpectrumKind | 'mixed';
  isPolarized: boolean;
  /** The least and the greatest. Fluxes are Stokes I at each component's reference frequency. */
  fluxRangeJy: [number, number];
  raRangeDeg: [number, number];
  decRangeDeg: [number, number];
}

function spectrumKind({ form, terms, spectralIndex }: Component): SpectrumKind {
  if (terms) return isListed(form) ? 'listed' : form === 'polynomial' ? form : 'curved';
  return spectralIndex === 0 ? 'flat' : 'power-law';
}

function widen(range: [number, number], value: number): void {
  if (value < range[0]) range[0] = value;
  if (value > range[1]) range[1] = value;
}

export function summariseSky(format: string, components: Iterable<Component>): SkySummary {
  const summary: SkySummary = {
    kind: 'sky',
    format,
    sourceCount: 0,
    componentCount: 0,
    shapes: { point: 0, gaussian: 0, shapelet: 0 },
    spectra: 'flat',
    isPolarized: false,
    fluxRangeJy: [Infinity, -Infinity],
    raRangeDeg: [Infinity, -Infinity],
    decRangeDeg: [Infinity, -Infinity],
  };
  const kinds = new Set<SpectrumKind>();
  let last: Component | undefined;
  for (const component of components) {
    summary.componentCount++;
    if (!last || sourceOf(last) !== sourceOf(component)) summary.sourceCount++;
    summary.shapes[shapeOf(component)]++;
    summary.isPolarized ||= hasPolarization(component);
    kinds.add(spectrumKind(component));
    widen(summary.fluxRangeJy, component.stokes[0]);
    widen(summary.raRangeDeg, component.ra / DEGREE);
    widen(summary.decRangeDeg, component.dec / DEGREE);
    last = component;
  }
  if (kinds.has('power-law')) kinds.delete('flat');
  summary.spectra = kinds.size === 1 ? [...kinds][0] : 'mixed';
  const grid = last?.pixel?.grid;
  return grid ? { ...summary, healpix: { ...grid, frame: grid.frame.frame } } : summary;
}

function contentsOf({ healpix, shapes, componentCount, sourceCount }: SkySummary): string {
  if (healpix)
    return `${counted(componentCount, 'pixel')} of NSIDE ${healpix.nside} (${healpix.order}, ${healpix.frame})`;
  const present = Object.entries(shapes).filter(([, count]) => count > 0);
  const parts = present.map(([shape, count]) =>
    counted(count, shape.replace('gaussian', 'Gaussian')),
  );
  return (
    parts.join(', ') + (sourceCount < componentCount ? ` in ${counted(sourceCount, 'source')}` : '')
  );
}

export function reportSky(summary: SkySummary): string {
  const range = (ends: number[], unit: string): string =>
    span(ends, (value) => `${Number(value.toPrecision(5))}${unit}`);
  return labelled([
    ['Format', summary.format],
    ['Sources', `${contentsOf(summary)}, ${summary.isPolarized ? '' : 'un'}polarized`],
    ['Spectra', summary.spectra],
    ['Flux', range(summary.fluxRangeJy, ' Jy')],
    ['Right ascension', range(summary.raRangeDeg, '°')],
    ['Declination', range(summary.decRangeDeg, '°')],
  ]);
}
