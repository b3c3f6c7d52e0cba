// A pulse has unit area along each axis. Places are in pixels, and z is π times cycles per pixel.

import { DEFAULT_PULSE, DEFAULT_ROLLOFF, DEFAULT_SHARPNESS } from '../parts/images.ts';
import type { RasterLayout } from '../model.ts';
import { minus, plus, sumOfProducts, times } from '../tape/arithmetic.ts';
import { numberIn, valueOf } from '../tape/fields.ts';
import { ball, phasor, sinc } from '../tape/functions.ts';
import type { Value } from '../tape/term.ts';

const SPLINE_BOXES = { delta: 0, square: 1, triangle: 2, quadratic: 3, cubic: 4 };

/** No pulse reaches farther from its pixel's centre. */
export const PULSE_REACH = 2;

export function pulseTransform(layout: RasterLayout, z: Value): Value {
  const { pulse = DEFAULT_PULSE } = layout;
  const box = sinc(z);
  if (pulse === 'raised-cosine') {
    // A box convolved with half a period of a cosine.
    const inner = times(z, valueOf(layout.rolloff ?? DEFAULT_ROLLOFF));
    const lobes = plus(sinc(plus(inner, Math.PI / 2)), sinc(minus(inner, Math.PI / 2)));
    return times(Math.PI / 4, box, lobes);
  }
  if (pulse === 'bicubic') {
    // Keys's kernel is linear in a. These forms, for a = 0 and a = −½, do not cancel at z = 0.
    const share = times(-2, valueOf(layout.sharpness ?? DEFAULT_SHARPNESS));
    const sharp = times(box, box, sumOfProducts([3, box], [-2, phasor(z).re]));
    return times(box, sumOfProducts([minus(1, share), ball(z)], [share, sharp]));
  }
  return times(1, ...Array.from({ length: SPLINE_BOXES[pulse] }, () => box));
}

/** The pulse's height at a distance from its centre, for a raster without slots. */
export function pulseProfile(layout: Partial<RasterLayout>): (distance: number) => number {
  const a = numberIn(layout.sharpness ?? DEFAULT_SHARPNESS);
  const rolloff = numberIn(layout.rolloff ?? DEFAULT_ROLLOFF);
  const above = (x: number): number => Math.max(x, 0);
  switch (layout.pulse ?? DEFAULT_PULSE) {
    case 'delta':
    case 'square':
      return (x) => (1 + Math.sign(0.5 - x)) / 2;
    case 'triangle':
      return (x) => above(1 - x);
    case 'quadratic':
      return (x) => (above(1.5 - x) ** 2 - 3 * above(0.5 - x) ** 2) / 2;
    case 'cubic':
      return (x) => (above(2 - x) ** 3 - 4 * above(1 - x) ** 3) / 6;
    case 'bicubic':
      return (x) => (x < 1 ? ((a + 2) * x - a - 3) * x * x + 1 : a * (x - 1) * above(2 - x) ** 2);
    case 'raised-cosine':
      return (x) => {
        const through = Math.min(Math.max((x - 0.5) / rolloff || 0, -0.5), 0.5);
        return (1 - Math.sin(Math.PI * through)) / 2;
      };
  }
}
