import type { Model, Part } from './model.ts';
import { isRaster, isTemplate } from './parts/table.ts';
import { type Plane, turned } from './plane.ts';
import { rasterTransform } from './rasters/raster.ts';
import { gaussianTransform, shapeTransform, shiftTransform } from './shape-transforms.ts';
import { type Complex, complexTimes, minus, real, times, weightedSum } from './tape/arithmetic.ts';
import { valueOf } from './tape/fields.ts';
import { phasor } from './tape/functions.ts';
import type { Value } from './tape/term.ts';
import { templateTransform } from './templates.ts';

/** I alone, or I, Q, U and V. */
export type Stokes = Complex[];

/** I, Q, U and V over I. */
export function stokesFractions(part: Part<'polarize'>): Value[] {
  const { re, im } = weightedSum([valueOf(part.fraction), phasor(times(2, valueOf(part.evpa)))]);
  return [1, re, im, valueOf(part.circular)];
}

/** Q + iU turns by twice the angle. */
export function turnPolarization(stokes: Stokes, angle: Value): Stokes {
  if (stokes.length === 1) return stokes;
  const [i, q, u, v] = stokes;
  const { re, im } = phasor(times(2, angle));
  return [i, weightedSum([re, q], [minus(0, im), u]), weightedSum([im, q], [re, u]), v];
}

export function stokesSum(parts: Stokes[]): Stokes {
  const length = parts.some((part) => part.length > 1) ? 4 : 1;
  return Array.from({ length }, (_, index) =>
    weightedSum(...parts.map((part): [Value, Complex] => [1, part.at(index) ?? real(0)])),
  );
}

/** An unpolarized factor multiplies every Stokes parameter. */
export const stokesProduct = (a: Stokes, b: Stokes): Stokes =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, index) =>
    complexTimes(a[index % a.length], b[index % b.length]),
  );

export function transformOf(model: Model, uv: Plane): Stokes {
  if (isTemplate(model)) return [templateTransform(model, uv)];
  if (isRaster(model)) return rasterTransform(model, uv);
  const inner = (part: Model): Stokes => transformOf(part, uv);
  switch (model.kind) {
    case 'shift':
      return stokesProduct(inner(model.model), [
        shiftTransform(uv, valueOf(model.x), valueOf(model.y)),
      ]);
    case 'stretch':
      return transformOf(model.model, {
        east: times(uv.east, valueOf(model.x)),
        north: times(uv.north, valueOf(model.y ?? model.x)),
      });
    case 'rotate': {
      const angle = valueOf(model.angle);
      return turnPolarization(transformOf(model.model, turned(uv, angle)), angle);
    }
    case 'scale':
      return stokesProduct(inner(model.model), [real(valueOf(model.flux))]);
    case 'smooth':
      return stokesProduct(inner(model.model), [real(gaussianTransform(uv, valueOf(model.fwhm)))]);
    case 'polarize':
      return stokesProduct(inner(model.model), stokesFractions(model).map(real));
    case 'add':
      return stokesSum(model.models.map(inner));
    case 'convolve':
      return model.models.map(inner).reduce(stokesProduct, [real(1)]);
    case 'stokes':
      return [model.i, model.q, model.u, model.v].flatMap(inner);
    default:
      return [shapeTransform(model, uv)];
  }
}
