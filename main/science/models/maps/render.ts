import type { Model } from '../model.ts';
import { isRaster, isTemplate } from '../parts/table.ts';
import { rasterStokes } from '../rasters/raster.ts';
import { settled } from '../slots.ts';
import { real, spread } from '../tape/arithmetic.ts';
import { numberIn } from '../tape/fields.ts';
import { fixed } from '../tape/term.ts';
import {
  type Stokes,
  stokesFractions,
  stokesProduct,
  stokesSum,
  turnPolarization,
} from '../transforms.ts';
import { type Canvas, canvasOf, rotatedCanvas, shiftedCanvas, stretchedCanvas } from './canvas.ts';
import { paintConvolution } from './convolution.ts';
import { checkGrid, type IntensityMap, type SkyGrid } from './map.ts';
import { paintPixels } from './paint-pixels.ts';
import { paintShape, paintTemplate } from './paint-shapes.ts';

function paint(model: Model, canvas: Canvas): Float64Array[] {
  if (isTemplate(model)) return [paintTemplate(model, canvas)];
  if (isRaster(model)) {
    return rasterStokes(model).map((fluxes) =>
      paintPixels(spread(fluxes, model.columns * model.rows).values, model, canvas),
    );
  }
  // Stokes parameters combine in an image just as they do in its transform.
  const inner = (part: Model, on = canvas): Stokes =>
    paint(part, on).map((plane) => real(fixed(plane)));
  const planes = (stokes: Stokes): Float64Array[] =>
    stokes.map(({ re }) => spread(re, canvas.grid.columns * canvas.grid.rows).values);
  switch (model.kind) {
    case 'shift':
      return paint(model.model, shiftedCanvas(canvas, numberIn(model.x), numberIn(model.y)));
    case 'stretch':
      return paint(
        model.model,
        stretchedCanvas(canvas, numberIn(model.x), numberIn(model.y ?? model.x)),
      );
    case 'rotate': {
      const angle = numberIn(model.angle);
      return planes(turnPolarization(inner(model.model, rotatedCanvas(canvas, angle)), angle));
    }
    case 'scale':
      return planes(stokesProduct(inner(model.model), [real(numberIn(model.flux))]));
    case 'polarize':
      return planes(stokesProduct(inner(model.model), stokesFractions(model).map(real))).map(
        (plane) => plane.slice(),
      );
    case 'add':
      return planes(model.models.reduce((sum, part) => stokesSum([sum, inner(part)]), [real(0)]));
    case 'stokes':
      return [model.i, model.q, model.u, model.v].flatMap((part) => paint(part, canvas));
    case 'smooth':
      return paintConvolution([model.model, { kind: 'gaussian', fwhm: model.fwhm }], canvas, paint);
    case 'convolve':
      return paintConvolution(model.models, canvas, paint);
    case 'butterworth':
      return paintConvolution([model], canvas, paint);
    default:
      return [paintShape(model, canvas)];
  }
}

/** A model's image. θ is needed if the model has slots. */
export function intensityMap(model: Model, grid: SkyGrid, theta?: ArrayLike<number>): IntensityMap {
  checkGrid(grid);
  return { grid, stokes: paint(settled(model, theta), canvasOf(grid)) };
}
