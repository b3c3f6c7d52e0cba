import type { Kind, Model, Raster, Template } from '../model.ts';
import {
  angle,
  describer,
  flux,
  fraction,
  number,
  offset,
  open,
  optional,
  type PartDescription,
  size,
} from './description.ts';
import { RASTERS, TEMPLATES } from './images.ts';
import { SHAPES } from './shapes.ts';

const modifier = describer('modifier', ['model']);
const combination = describer('combination', ['models']);

/** Every kind of part, for whatever reads, checks or edits a model. */
export const PARTS: Readonly<Record<Kind, PartDescription>> = {
  ...SHAPES,
  ...TEMPLATES,
  ...RASTERS,
  shift: modifier('Shift', 'Moves a model', [
    optional(offset('x', 'To the east')),
    optional(offset('y', 'To the north')),
  ]),
  stretch: modifier('Stretch', 'Stretches a model and keeps its flux', [
    open(number('x', 'Factor from east to west', 1, [0.25, 4], [0, Infinity])),
    optional(open(number('y', 'From south to north; by default x', 1, [0.25, 4], [0, Infinity]))),
  ]),
  rotate: modifier('Rotate', 'Turns a model and its polarization about the origin', [
    angle('angle', 'From north through east'),
  ]),
  scale: modifier('Scale', "Multiplies a model's flux", [
    flux('flux', 'The factor, which is the flux of a unit part', 0.6),
  ]),
  smooth: modifier('Smooth', 'Convolves a model with a circular Gaussian', [
    size('fwhm', 'Full width at half maximum', 16),
  ]),
  polarize: modifier('Polarize', 'Gives a model the same polarization everywhere', [
    fraction('fraction', '√(Q² + U²) / I', 0.2),
    angle('evpa', 'Position angle of the electric vector'),
    optional(number('circular', 'V / I', 0, [-0.2, 0.2], [-1, 1])),
  ]),
  add: combination('Sum', 'Adds models'),
  convolve: combination('Convolution', 'Convolves models'),
  stokes: describer('combination', ['i', 'q', 'u', 'v'])(
    'Stokes',
    'One unpolarized model for each Stokes parameter',
  ),
};

export const isTemplate = (model: Model): model is Template => model.kind in TEMPLATES;
export const isRaster = (model: Model): model is Raster => model.kind in RASTERS;

/** The models directly inside one. */
export function childrenOf(model: Model): readonly Model[] {
  if (model.kind === 'stokes') return [model.i, model.q, model.u, model.v];
  if ('models' in model) return model.models;
  return 'model' in model ? [model.model] : [];
}

const POLARIZED: Kind[] = ['stokes', 'polarize', 'poincare-raster', 'exponential-raster'];

export const isPolarized = (model: Model): boolean =>
  POLARIZED.includes(model.kind) || childrenOf(model).some(isPolarized);

/** A copy of a part's fields, by the names that the table gives. */
export const fieldsOf = (model: Model): Record<string, unknown> => ({ ...model });
