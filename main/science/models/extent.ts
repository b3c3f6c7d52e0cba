import type { Model } from './model.ts';
import { childrenOf, isRaster, isTemplate } from './parts/table.ts';
import { PULSE_REACH } from './rasters/pulses.ts';
import { pixelSizes } from './rasters/raster.ts';
import { numberIn, vectorTerm } from './tape/fields.ts';
import { numberOf } from './tape/term.ts';
import { templateField } from './templates.ts';

/** Five standard deviations. */
const WIDTHS_OF_GAUSSIAN = 2.125;

const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** The radius that holds nearly all of a model without slots. */
export function extentOf(model: Model): number {
  if (isTemplate(model)) return numberOf(templateField(model)) / 2;
  if (isRaster(model)) {
    const { east, north } = pixelSizes(model);
    const half = (pixels: number): number => (pixels - 1) / 2 + PULSE_REACH;
    return Math.hypot(numberOf(east) * half(model.columns), numberOf(north) * half(model.rows));
  }
  const inner = childrenOf(model).map(extentOf);
  switch (model.kind) {
    case 'gaussian':
      return WIDTHS_OF_GAUSSIAN * numberIn(model.fwhm);
    case 'elliptical-gaussian':
      return WIDTHS_OF_GAUSSIAN * Math.max(numberIn(model.major), numberIn(model.minor));
    case 'parabolic-segment':
      return Math.max(numberIn(model.span) / 2, Math.abs(numberIn(model.height)));
    case 'constant':
      return numberIn(model.side) * Math.SQRT1_2;
    case 'butterworth':
      return (1 + model.order) * numberIn(model.size);
    case 'components': {
      const [x, y] = [vectorTerm(model.x).values, vectorTerm(model.y).values];
      return largest(Array.from(x, (east, at) => Math.hypot(east, y[at])));
    }
    case 'shift':
      return inner[0] + Math.hypot(numberIn(model.x), numberIn(model.y));
    case 'stretch':
      return inner[0] * Math.max(numberIn(model.x), numberIn(model.y));
    case 'smooth':
      return inner[0] + WIDTHS_OF_GAUSSIAN * numberIn(model.fwhm);
    case 'convolve':
      return inner.reduce((sum, extent) => sum + extent, 0);
    default:
      return 'diameter' in model ? numberIn(model.diameter) / 2 : largest(inner);
  }
}
