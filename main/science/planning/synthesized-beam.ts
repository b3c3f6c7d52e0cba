import { ARCSECOND, DEGREE } from '../constants.ts';
import { cross, dot, type Matrix3, type Vector3 } from '../numerics/vectors.ts';
import { dirtyImage, type SkyImage } from './plane-sums.ts';
import {
  imagingWeights,
  longestSpacing,
  type UvPoints,
  type WeightingOptions,
} from './weighting.ts';

export interface BeamShape {
  /** Full widths at half maximum, of a Gaussian fitted to the main lobe. */
  majorArcsec: number;
  minorArcsec: number;
  /** Of the major axis, from north through east, within ±90°. */
  positionAngleDeg: number;
  /** Outside the main lobe and within the image, over the peak. */
  peakSidelobe: number;
  deepestSidelobe: number;
  rmsSidelobe: number;
  /** The image's noise, over that with natural weighting. */
  noiseFactor: number;
}

export type SynthesizedBeam = SkyImage & BeamShape;

export interface BeamOptions extends WeightingOptions {
  /** By default 128. */
  size?: number;
  /** Radians. By default, about a sixth of the main lobe's width. */
  cell?: number;
}

/** The main lobe is fitted down to this level, as in CASA. */
const FIT_LEVEL = 0.35;
const PIXELS_PER_LOBE = 6;

/** The pixels reached from the centre without going uphill or below zero. */
function mainLobe({ image, size }: SkyImage): Uint8Array {
  const lobe = new Uint8Array(image.length);
  const pending = [(size >> 1) * (size + 1)];
  lobe[pending[0]] = 1;
  for (let pixel = pending.pop(); pixel !== undefined; pixel = pending.pop()) {
    const column = pixel % size;
    if (column === 0 || column === size - 1) continue;
    for (const next of [pixel - 1, pixel + 1, pixel - size, pixel + size]) {
      if (lobe[next] !== 0 || image[next] <= 0 || image[next] > image[pixel]) continue;
      lobe[next] = 1;
      pending.push(next);
    }
  }
  return lobe;
}

/** Least squares of −ln B = a l² + b l m + c m², weighted by B². Widths are capped at the image's. */
function fitLobe(
  { image, size, cell }: SkyImage,
  lobe: Uint8Array,
): Pick<BeamShape, 'majorArcsec' | 'minorArcsec' | 'positionAngleDeg'> {
  const normal: Matrix3 = [
    [1e-9, 0, 0],
    [0, 1e-9, 0],
    [0, 0, 1e-9],
  ];
  const right: Vector3 = [0, 0, 0];
  for (let pixel = 0; pixel < image.length; pixel++) {
    const level = image[pixel];
    if (!lobe[pixel] || level < FIT_LEVEL) continue;
    const [l, m] = [(size >> 1) - (pixel % size), Math.floor(pixel / size) - (size >> 1)];
    const terms = [l * l, l * m, m * m];
    terms.forEach((term, row) => {
      right[row] -= level ** 2 * term * Math.log(level);
      for (let column = 0; column < 3; column++)
        normal[row][column] += level ** 2 * term * terms[column];
    });
  }
  const [a, b, c] = normal.map((row, at) => {
    const cofactors = cross(normal[(at + 1) % 3], normal[(at + 2) % 3]);
    return dot(cofactors, right) / dot(cofactors, row);
  });
  const width = (curvature: number): number =>
    (Math.min(size, 2 * Math.sqrt(Math.LN2 / Math.max(0, curvature))) * cell) / ARCSECOND;
  const spread = Math.hypot(a - c, b);
  return {
    majorArcsec: width((a + c - spread) / 2),
    minorArcsec: width((a + c + spread) / 2),
    positionAngleDeg: Math.atan2(-b, a - c) / 2 / DEGREE,
  };
}

/** The Gaussian that fits a dirty beam whose peak is 1. */
export const fitMainLobe = (beam: SkyImage): ReturnType<typeof fitLobe> =>
  fitLobe(beam, mainLobe(beam));

function sidelobes(
  { image }: SkyImage,
  lobe: Uint8Array,
): Pick<BeamShape, 'peakSidelobe' | 'deepestSidelobe' | 'rmsSidelobe'> {
  let [peakSidelobe, deepestSidelobe, squares, count] = [0, 0, 0, 0];
  for (let pixel = 0; pixel < image.length; pixel++) {
    if (lobe[pixel]) continue;
    peakSidelobe = Math.max(peakSidelobe, image[pixel]);
    deepestSidelobe = Math.min(deepestSidelobe, image[pixel]);
    squares += image[pixel] ** 2;
    count++;
  }
  return { peakSidelobe, deepestSidelobe, rmsSidelobe: Math.sqrt(squares / Math.max(1, count)) };
}

/** The main lobe's width along a position angle, from a thousand or so of the points. */
function roughWidth(uv: Float64Array, weights: Float64Array, angle: number, reach: number): number {
  const stride = 2 * Math.floor(weights.length / 2000) + 1;
  const [east, north] = [Math.sin(angle), Math.cos(angle)];
  let offset = 0.1 / reach;
  for (; offset < 1000 / reach; offset *= 1.2) {
    let excess = 0;
    for (let at = 0; at < weights.length; at += stride) {
      const phase = 2 * Math.PI * offset * (east * uv[2 * at] + north * uv[2 * at + 1]);
      excess += weights[at] * (Math.cos(phase) - 0.5);
    }
    if (excess < 0) break;
  }
  return 2 * offset;
}

/** Fine enough for the minor axis, and coarser by up to half if the major would not fit. */
function chooseCell(uv: Float64Array, weights: Float64Array, size: number, reach: number): number {
  const widths = [0, 1, 2, 3].map((turn) => roughWidth(uv, weights, (turn * Math.PI) / 4, reach));
  const fine = Math.min(...widths) / PIXELS_PER_LOBE;
  return Math.min(1.5 * fine, Math.max(fine, (4 * Math.max(...widths)) / size));
}

/** The response to a point source at the centre. There is none if no baseline has any length. */
export function synthesizedBeam(
  points: UvPoints,
  options: BeamOptions,
): SynthesizedBeam | undefined {
  const reach = longestSpacing(points.uv);
  if (reach === 0) return undefined;
  const { weights, noiseFactor } = imagingWeights(points, options);
  const { size = 128, cell = chooseCell(points.uv, weights, size, reach) } = options;
  const visibilities = new Float64Array(2 * weights.length);
  for (let at = 0; at < weights.length; at++) visibilities[2 * at] = weights[at];
  const image = dirtyImage(points.uv, visibilities, size, cell);
  const lobe = mainLobe(image);
  return { ...image, ...fitLobe(image, lobe), ...sidelobes(image, lobe), noiseFactor };
}
