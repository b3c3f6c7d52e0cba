import { DEGREE } from '../../science/constants.ts';
import { extent } from '../../science/numerics/indices.ts';
import { isPolarized, type SkyModel } from '../../science/sky/sky-model.ts';
import { counted, labelled } from '../framework/wording.ts';

export interface SkySummary {
  kind: 'sky';
  format: string;
  sourceCount: number;
  spectra: 'flat' | 'power-law' | 'listed';
  isPolarized: boolean;
  /** The least and the greatest. Fluxes are Stokes I at each source's reference frequency. */
  fluxRangeJy: [number, number];
  raRangeDeg: [number, number];
  decRangeDeg: [number, number];
}

export function summariseSky(format: string, sky: SkyModel): SkySummary {
  const slope = sky.spectralIndex.some((index) => index !== 0) ? 'power-law' : 'flat';
  return {
    kind: 'sky',
    format,
    sourceCount: sky.names.length,
    spectra: sky.forms ? 'listed' : slope,
    isPolarized: isPolarized(sky),
    fluxRangeJy: extent(sky.stokes.filter((_, at) => at % 4 === 0)),
    raRangeDeg: extent(sky.ra.map((angle) => angle / DEGREE)),
    decRangeDeg: extent(sky.dec.map((angle) => angle / DEGREE)),
  };
}

export function reportSky(summary: SkySummary): string {
  const span = (range: number[], unit: string): string =>
    range.map((value) => `${Number(value.toPrecision(5))}${unit}`).join(' to ');
  return labelled([
    ['Format', summary.format],
    [
      'Sources',
      `${counted(summary.sourceCount, 'point')}, ${summary.isPolarized ? '' : 'un'}polarized`,
    ],
    ['Spectra', summary.spectra],
    ['Flux', span(summary.fluxRangeJy, ' Jy')],
    ['Right ascension', span(summary.raRangeDeg, '°')],
    ['Declination', span(summary.decRangeDeg, '°')],
  ]);
}
