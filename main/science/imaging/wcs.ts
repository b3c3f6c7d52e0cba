import type { CelestialFrame, SkyPosition } from '../astrometry/frames.ts';
import {
  add,
  type Matrix3,
  transform,
  sphericalAngles,
  subtract,
  turnAboutPole,
  unitVector,
  type Vector3,
} from '../numerics/vectors.ts';
import { icrsConverter } from '../sky/frames.ts';
import { type ProjectionCode, projectionOf } from './projections.ts';

/** Counted from 0, with whole numbers at the pixels' centres. */
export type Pixel = [column: number, row: number];

/** Where an image's pixels lie on the sky. Angles are in radians. */
export interface Wcs {
  projection: ProjectionCode;
  /** ξ and η of a slant SIN projection. */
  slant?: [number, number];
  frame: CelestialFrame;
  /** In the frame. */
  reference: [longitude: number, latitude: number];
  referencePixel: Pixel;
  /** Radians a pixel: x by column, x by row, y by column, y by row. x grows to the east. */
  steps: [number, number, number, number];
  /** LONPOLE of a zenithal projection. By default π, which puts north up. */
  poleLongitude?: number;
}

/** A synthesis image's: orthographic, with north up, east to the left and pixel size/2 central. */
export function synthesisWcs(
  { ra, dec }: SkyPosition,
  size: number,
  cell: number,
  frame: CelestialFrame = { frame: 'icrs' },
): Wcs {
  return {
    projection: 'SIN',
    frame,
    reference: [ra, dec],
    referencePixel: [size >> 1, size >> 1],
    steps: [-cell, 0, 0, cell],
  };
}

/** A pixel's area in the plane of projection, in steradians. */
export const pixelArea = ({ steps: [a, b, c, d] }: Wcs): number => Math.abs(a * d - b * c);

/** Native directions are spun about their pole, tilted, and turned about the frame's pole. */
function rotationOf(wcs: Wcs, isZenithal: boolean): { spin: number; cos: number; sin: number } {
  const tilt = wcs.reference[1] - (isZenithal ? Math.PI / 2 : 0);
  const spin = isZenithal ? Math.PI - (wcs.poleLongitude ?? Math.PI) : 0;
  return { spin, cos: Math.cos(tilt), sin: Math.sin(tilt) };
}

/** Gives a pixel's unit vector in the image's own frame, which is NaN off the sky. */
export function pixelDirections(wcs: Wcs): (column: number, row: number) => Vector3 {
  const projection = projectionOf(wcs.projection, wcs.slant);
  const { spin, cos, sin } = rotationOf(wcs, projection.isZenithal);
  const [a, b, c, d] = wcs.steps;
  return (column, row) => {
    const [p, q] = [column - wcs.referencePixel[0], row - wcs.referencePixel[1]];
    const [phi, theta] = projection.toSphere(a * p + b * q, c * p + d * q);
    const [x, y, z] = unitVector(phi + spin, Math.abs(theta) <= Math.PI / 2 + 1e-12 ? theta : NaN);
    return turnAboutPole([x * cos - z * sin, y, x * sin + z * cos], wcs.reference[0]);
  };
}

/** Gives the pixel of a unit vector in the image's own frame, which is NaN if it has none. */
function directionPixels(wcs: Wcs): (direction: Vector3) => Pixel {
  const projection = projectionOf(wcs.projection, wcs.slant);
  const { spin, cos, sin } = rotationOf(wcs, projection.isZenithal);
  const [a, b, c, d] = wcs.steps;
  const determinant = a * d - b * c;
  return (direction) => {
    const [p, q, r] = turnAboutPole(direction, -wcs.reference[0]);
    const [forward, up] = [p * cos + r * sin, r * cos - p * sin];
    const [x, y] = projection.toPlane(
      Math.atan2(q, forward) - spin,
      Math.atan2(up, Math.hypot(forward, q)),
    );
    return [
      wcs.referencePixel[0] + (d * x - b * y) / determinant,
      wcs.referencePixel[1] + (a * y - c * x) / determinant,
    ];
  };
}

/** Gives a pixel's ICRS position, which is NaN off the sky. */
export function pixelToSky(wcs: Wcs): (column: number, row: number) => SkyPosition {
  const [directionOf, toIcrs] = [pixelDirections(wcs), icrsConverter(wcs.frame)];
  return (column, row) => {
    const { longitude, latitude } = sphericalAngles(directionOf(column, row));
    return Number.isNaN(latitude) ? { ra: NaN, dec: NaN } : toIcrs(longitude, latitude);
  };
}

/** Gives the pixel of an ICRS position, which is NaN if the projection does not reach it. */
export function skyToPixel(wcs: Wcs): (position: SkyPosition) => Pixel {
  const [pixelOf, toIcrs] = [directionPixels(wcs), icrsConverter(wcs.frame)];
  const inIcrs = (direction: Vector3): Vector3 => {
    const { longitude, latitude } = sphericalAngles(direction);
    const { ra, dec } = toIcrs(longitude, latitude);
    return unitVector(ra, dec);
  };
  const axes = [inIcrs([1, 0, 0]), inIcrs([0, 1, 0]), inIcrs([0, 0, 1])] satisfies Matrix3;
  return ({ ra, dec }) => {
    const wanted = unitVector(ra, dec);
    // A second step takes up FK4's elliptic aberration, which is no rotation.
    const rough = transform(axes, wanted);
    return pixelOf(add(rough, transform(axes, subtract(wanted, inIcrs(rough)))));
  };
}
