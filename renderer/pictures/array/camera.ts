import { extent } from 'd3-array';
import { DEGREE } from '../../notation/angles.ts';
import type { Pixel } from '../../plots/gestures.ts';
import type { Box } from '../../plots/scales.ts';
import { combine, dot } from '../vectors.ts';

/** Orthographic, so that one scale bar holds across the whole picture. */
export interface Camera {
  /** The way it faces, from north through east. */
  azimuth: number;
  /** How steeply it looks down. */
  tilt: number;
  magnification: number;
  /** Of the point looked at from the array's middle: east, north and up. */
  offset: number[];
}

export const HOME: Camera = {
  azimuth: -15 * DEGREE,
  tilt: 42 * DEGREE,
  magnification: 1,
  offset: [0, 0, 0],
};

export interface Projection {
  box: Box;
  target: number[];
  /** The screen's right, its up, and the way to the viewer. */
  axes: number[][];
  metresPerPixel: number;
  toPixel(point: number[]): Pixel;
}

/** What the camera frames at a magnification of 1. */
export interface Bounds {
  middle: number[];
  radius: number;
  /** Across and up the screen, from the home position. */
  size: number[];
}

function axesOf({ azimuth, tilt }: Camera): number[][] {
  const [sinA, cosA, sinT, cosT] = [azimuth, tilt].flatMap((angle) => [
    Math.sin(angle),
    Math.cos(angle),
  ]);
  return [
    [cosA, -sinA, 0],
    [sinA * sinT, cosA * sinT, cosT],
    [-sinA * cosT, -cosA * cosT, sinT],
  ];
}

export function boundsOf(points: number[][], elementSize: number): Bounds {
  const axes = axesOf(HOME);
  const spans = axes.map((axis) => {
    const [low = 0, high = 0] = extent(points, (point) => dot(point, axis));
    return { centre: (low + high) / 2, size: high - low + 1.5 * elementSize };
  });
  const size = spans.map((each) => each.size);
  const middle = combine(
    axes,
    spans.map(({ centre }) => centre),
  );
  return { middle, size, radius: Math.hypot(...size) / 2 };
}

const FILL = 0.9;

export function projectionOf(camera: Camera, { middle, size }: Bounds, box: Box): Projection {
  const axes = axesOf(camera);
  const target = combine([middle, camera.offset], [1, 1]);
  const fitting = Math.max(size[0] / box.width, size[1] / box.height) / FILL;
  const metresPerPixel = fitting / camera.magnification;
  const [across, up] = [dot(target, axes[0]), dot(target, axes[1])];
  return {
    box,
    target,
    axes,
    metresPerPixel,
    toPixel: (point) => [
      box.left + box.width / 2 + (dot(point, axes[0]) - across) / metresPerPixel,
      box.top + box.height / 2 - (dot(point, axes[1]) - up) / metresPerPixel,
    ],
  };
}

const RADIANS_PER_PIXEL = 0.006;
const LOWEST_TILT = 5 * DEGREE;

export function orbited(camera: Camera, [right, down]: Pixel): Camera {
  const tilt = Math.min(Math.PI / 2, Math.max(LOWEST_TILT, camera.tilt + down * RADIANS_PER_PIXEL));
  return { ...camera, tilt, azimuth: camera.azimuth + right * RADIANS_PER_PIXEL };
}

/** Stretches the view about a pixel and drags it, with the target sliding along the ground. */
export function panned(
  camera: Camera,
  { box, metresPerPixel }: Projection,
  factor: number,
  about: Pixel,
  shift: Pixel,
): Camera {
  const magnification = Math.min(1e6, Math.max(0.02, camera.magnification / factor));
  const kept = 1 - camera.magnification / magnification;
  const right = ((about[0] - box.width / 2) * kept - shift[0]) * metresPerPixel;
  const up = (shift[1] - (about[1] - box.height / 2) * kept) * metresPerPixel;
  const [sideways, forwards] = axesOf({ ...camera, tilt: Math.PI / 2 });
  const offset = combine(
    [camera.offset, sideways, forwards],
    [1, right, up / Math.sin(camera.tilt)],
  );
  return { ...camera, magnification, offset };
}
