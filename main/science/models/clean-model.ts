import type { RestoringBeam } from '../imaging/image.ts';
import {
  add,
  components,
  convolve,
  ellipticalGaussian,
  rotate,
  scale,
  shift,
  stretch,
} from './build.ts';
import type { Model } from './model.ts';

export interface CleanComponent {
  shape: 'point' | 'gaussian' | 'disk' | 'ring';
  flux: number;
  x: number;
  y: number;
  /** A Gaussian's full widths at half maximum, or the diameters of a disk or ring. */
  major: number;
  minor: number;
  /** Of the major axis. */
  angle: number;
}

/** The thinnest that a disk or ring is made, as a fraction of its length. */
const THINNEST = 1e-9;

function extendedModel({ shape, flux, x, y, major, minor, angle }: CleanComponent): Model {
  const own =
    shape === 'disk' || shape === 'ring'
      ? rotate(
          stretch({ kind: shape, diameter: major }, Math.max(minor / major, THINNEST), 1),
          angle,
        )
      : ellipticalGaussian({ major, minor, angle });
  return shift(scale(own, flux), x, y);
}

/** Components as one model, restored with a beam if there is one. */
export function cleanModel(list: CleanComponent[], beam?: RestoringBeam | Model): Model {
  const isPoint = ({ shape, major }: CleanComponent): boolean => shape === 'point' || major === 0;
  const points = list.filter(isPoint);
  const [fluxes, x, y] = (['flux', 'x', 'y'] as const).map((key) =>
    Float64Array.from(points, (point) => point[key]),
  );
  const extended = list.filter((component) => !isPoint(component)).map(extendedModel);
  const compact = components({ fluxes, x, y });
  const model = extended.length === 0 ? compact : add(compact, { kind: 'add', models: extended });
  if (!beam) return model;
  if ('kind' in beam) return convolve(model, beam);
  return convolve(
    model,
    ellipticalGaussian({ major: beam.major, minor: beam.minor, angle: beam.positionAngle }),
  );
}
