import type { SkyImage } from '../../../../main/science/planning/plane-sums.ts';
import type { ColourScale } from '../../../plots/frame.ts';
import type { Synthesis } from './figures.ts';

/** The main lobe saturates, so that the sidelobes show. */
export function beamColours(syntheses: (Synthesis | undefined)[]): ColourScale {
  const highest = Math.max(0.02, ...syntheses.map((one) => one?.beam.peakSidelobe ?? 0));
  const limit = Math.min(1, 1.5 * highest);
  return {
    label: 'Of the peak',
    unit: '%',
    unitSize: 0.01,
    range: [-limit, limit],
    map: 'diverging',
  };
}

/** The brightest few pixels saturate, so that faint sources and sidelobes show. */
export function previewColours(preview: SkyImage | undefined): ColourScale {
  const sorted = preview?.image.toSorted() ?? [0, 1];
  const [low, high] = [sorted[0], Math.max(1e-12, sorted[Math.floor(0.9995 * sorted.length)])];
  const [prefix, unitSize] = high > 0.5 ? ['', 1] : high > 5e-4 ? ['m', 1e-3] : ['µ', 1e-6];
  return {
    label: 'Brightness',
    unit: `${prefix}Jy/beam`,
    unitSize,
    range: [low, high],
    map: 'inferno',
  };
}
