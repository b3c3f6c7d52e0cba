import { TURN } from '../../constants.ts';
import type { Part, Raster, RasterLayout } from '../model.ts';
import type { Plane } from '../plane.ts';
import { type Complex, pick, plus, square, times, weightedSum } from '../tape/arithmetic.ts';
import { valueOf, vectorTerm } from '../tape/fields.ts';
import { exp, over, pointwise, sqrt } from '../tape/functions.ts';
import type { Value } from '../tape/term.ts';
import { pixelSum } from './pixel-sum.ts';
import { pulseTransform } from './pulses.ts';

function poincareStokes(part: Part<'poincare-raster'>): Value[] {
  const fluxes = vectorTerm(part.fluxes);
  const directions = vectorTerm(part.directions);
  const axes = [0, 1, 2].map((axis) => pick(directions, axis, part.columns * part.rows, 3));
  const norm = sqrt(plus(...axes.map(square), Number.MIN_VALUE));
  const polarized = over(times(fluxes, vectorTerm(part.fractions)), norm);
  return [fluxes, ...axes.map((axis) => times(polarized, axis))];
}

/** cosh p and sinh p / p, from p². */
const hyperbolic = (squared: Value): Value[] =>
  pointwise([squared], 2, (inputs, outputs, partials) => {
    for (let at = 0; at < inputs[0].length; at++) {
      const s = inputs[0][at];
      const p = Math.sqrt(s);
      const cosh = Math.cosh(p);
      const ratio = p === 0 ? 1 : Math.sinh(p) / p;
      outputs[0][at] = cosh;
      outputs[1][at] = ratio;
      partials[0][at] = ratio / 2;
      partials[1][at] = s < 1e-3 ? (1 + (s / 10) * (1 + s / 28)) / 6 : (cosh - ratio) / (2 * s);
    }
  });

function exponentialStokes(part: Part<'exponential-raster'>): Value[] {
  const level = exp(vectorTerm(part.a));
  const axes = [part.b, part.c, part.d].map((axis) => vectorTerm(axis));
  const [cosh, ratio] = hyperbolic(plus(...axes.map(square)));
  const polarized = times(level, ratio);
  return [times(level, cosh), ...axes.map((axis) => times(polarized, axis))];
}

/** The pixels' fluxes, for each Stokes parameter that the raster has. */
export function rasterStokes(part: Raster): Value[] {
  if (part.kind === 'raster') return [vectorTerm(part.fluxes)];
  return part.kind === 'poincare-raster' ? poincareStokes(part) : exponentialStokes(part);
}

export function pixelSizes({ columns, rows, fieldOfView, fieldHeight }: RasterLayout): Plane {
  const east = times(valueOf(fieldOfView), 1 / columns);
  return { east, north: fieldHeight === undefined ? east : times(valueOf(fieldHeight), 1 / rows) };
}

export function rasterTransform(part: Raster, uv: Plane): Complex[] {
  const pixel = pixelSizes(part);
  const across = times(-TURN, pixel.east, uv.east);
  const up = times(TURN, pixel.north, uv.north);
  const pulse = times(...[across, up].map((step) => pulseTransform(part, times(step, 0.5))));
  return rasterStokes(part).map((fluxes) =>
    weightedSum([pulse, pixelSum(fluxes, part, across, up)]),
  );
}
