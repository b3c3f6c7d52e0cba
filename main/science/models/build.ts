// Constructors. Each gives the plain object that could have been written by hand.

import type { Kind, Model, Part, Scalar } from './model.ts';
import { childrenOf } from './parts/table.ts';

export type Fields<K extends Kind> = Omit<Part<K>, 'kind'>;

const maker =
  <K extends Kind>(kind: K) =>
  (fields: Fields<K>): Part<K> =>
    ({ kind, ...fields }) as Part<K>;

export const zero = (): Part<'zero'> => ({ kind: 'zero' });
export const point = (): Part<'point'> => ({ kind: 'point' });
export const gaussian = maker('gaussian');
export const ellipticalGaussian = maker('elliptical-gaussian');
export const disk = maker('disk');
export const slashedDisk = maker('slashed-disk');
export const crescent = maker('crescent');
export const concordanceCrescent = maker('concordance-crescent');
export const ring = maker('ring');
export const mRing = maker('m-ring');
export const polarMRing = maker('polar-m-ring');
export const parabolicSegment = maker('parabolic-segment');
export const constant = maker('constant');
export const butterworth = maker('butterworth');
export const components = maker('components');
export const gaussianRing = maker('gaussian-ring');
export const powerLawRing = maker('power-law-ring');
export const exponentialRing = maker('exponential-ring');
export const johnsonRing = maker('johnson-ring');
export const extendedRing = maker('extended-ring');
export const cosineRing = maker('cosine-ring');
export const gaussianDisk = maker('gaussian-disk');
export const logSpiral = maker('log-spiral');
export const raster = maker('raster');
export const poincareRaster = maker('poincare-raster');
export const exponentialRaster = maker('exponential-raster');
export const stokes = maker('stokes');

export const shift = (model: Model, x: Scalar, y: Scalar): Model => ({
  kind: 'shift',
  model,
  x,
  y,
});
export const stretch = (model: Model, x: Scalar, y = x): Model => ({
  kind: 'stretch',
  model,
  x,
  y,
});
export const rotate = (model: Model, angle: Scalar): Model => ({ kind: 'rotate', model, angle });
export const scale = (model: Model, flux: Scalar): Model => ({ kind: 'scale', model, flux });
export const smooth = (model: Model, fwhm: Scalar): Model => ({ kind: 'smooth', model, fwhm });
export const add = (...models: Model[]): Model => ({ kind: 'add', models });
export const convolve = (...models: Model[]): Model => ({ kind: 'convolve', models });

export const polarize = (model: Model, fields: Omit<Fields<'polarize'>, 'model'>): Model => ({
  kind: 'polarize',
  model,
  ...fields,
});

/** What is inside all of a model's outer modifiers. */
export const unmodified = (model: Model): Model =>
  'model' in model ? unmodified(model.model) : model;

/** The terms of a sum or the factors of a convolution, through any depth of either. */
export const partsOf = (model: Model): Model[] =>
  'models' in model ? childrenOf(model).flatMap(partsOf) : [model];
