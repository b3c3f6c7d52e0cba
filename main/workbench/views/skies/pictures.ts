import { TURN } from '../../../science/constants.ts';
import { pixelArea, pixelAt, pixelCount } from '../../../science/numerics/healpix.ts';
import {
  type Matrix3,
  sphericalAngles,
  transform,
  type Vector3,
} from '../../../science/numerics/vectors.ts';
import { rowOf } from '../../../science/sky/columns.ts';
import { janskysPerKelvin } from '../../../science/sky/diffuse.ts';
import { icrsConverter } from '../../../science/sky/frames.ts';
import { SIGMAS_PER_WIDTH, type SkyModel } from '../../../science/sky/sky-model.ts';

export interface DiffuseMap {
  width: number;
  /** [Dec from −90° to 90°][RA from 0], in kelvin. NaN where the map has no pixel. */
  temperature: Float32Array;
}

const MAP_WIDTH = 1024;

export function unitVector(longitude: number, latitude: number): Vector3 {
  const across = Math.cos(latitude);
  return [across * Math.cos(longitude), across * Math.sin(longitude), Math.sin(latitude)];
}

/** A HEALPix sky's brightness temperature on an even grid of ICRS. */
export function diffuseMapOf(
  { healpix }: SkyModel,
  flux: Float64Array,
  frequency: number,
): DiffuseMap | null {
  if (!healpix) return null;
  const { grid, pixels } = healpix;
  const kelvinsPerJansky = 1 / (janskysPerKelvin(frequency) * pixelArea(grid.nside));
  const isWhole =
    pixels.length === pixelCount(grid.nside) && pixels.every((pixel, at) => pixel === at);
  const places = new Map(isWhole ? [] : Array.from(pixels, (pixel, at) => [pixel, at]));
  const toIcrs = icrsConverter(grid.frame);
  const axes = [toIcrs(0, 0), toIcrs(TURN / 4, 0), toIcrs(0, TURN / 4)];
  const toFrame = axes.map(({ ra, dec }) => unitVector(ra, dec)) as Matrix3;
  const step = TURN / MAP_WIDTH;
  const temperature = new Float32Array(MAP_WIDTH ** 2 / 2).map((_, at) => {
    const dec = (Math.floor(at / MAP_WIDTH) + 0.5) * step - TURN / 4;
    const direction = unitVector(((at % MAP_WIDTH) + 0.5) * step, dec);
    const { longitude, latitude } = sphericalAngles(transform(toFrame, direction));
    const pixel = pixelAt(grid, longitude, latitude);
    return flux[isWhole ? pixel : (places.get(pixel) ?? -1)] * kelvinsPerJansky;
  });
  return { width: MAP_WIDTH, temperature };
}

export interface ShapeletImage {
  /** From the centre to the edge, in radians: at the position angle, and a right angle before it. */
  reach: [number, number];
  side: number;
  /** [second axis][first axis], in Jy a steradian. */
  brightness: Float32Array;
}

const IMAGE_SIDE = 192;

/** hₙ(t) = Hₙ(t) exp(−t² / 2) / √(2ⁿ n!), as [n][t]. */
function hermiteFunctions(order: number, places: Float64Array): Float64Array[] {
  const functions = [places.map((t) => Math.exp((-t * t) / 2))];
  for (let n = 0; n < order; n++) {
    const [last, before] = [functions[n], functions[Math.max(0, n - 1)]];
    const [a, b] = [Math.sqrt(2 / (n + 1)), Math.sqrt(n / (n + 1))];
    functions.push(places.map((t, at) => a * t * last[at] - b * before[at]));
  }
  return functions;
}

/** I = S Σ c hₙ₁(θ₁ / σ₁) hₙ₂(θ₂ / σ₂) / (2π σ₁ σ₂), of which the simulation sums the transform. */
export function shapeletImageOf(
  { ellipses, shapelets }: SkyModel,
  index: number,
  flux: number,
): ShapeletImage | null {
  if (!ellipses || !shapelets) return null;
  const terms = rowOf(shapelets, index);
  const sigmas = [0, 1].map((axis) => ellipses[3 * index + axis] / SIGMAS_PER_WIDTH);
  if (terms.length === 0 || sigmas.includes(0)) return null;
  const order = terms.reduce((most, value, at) => (at % 3 < 2 ? Math.max(most, value) : most), 0);
  const reach = Math.sqrt(2 * order + 1) + 2;
  const places = new Float64Array(IMAGE_SIDE).map(
    (_, at) => reach * ((2 * at) / (IMAGE_SIDE - 1) - 1),
  );
  const functions = hermiteFunctions(order, places);
  const alongFirst = functions.map(() => new Float64Array(IMAGE_SIDE));
  for (let at = 0; at < terms.length; at += 3) {
    const [first, second, coefficient] = terms.subarray(at, at + 3);
    if (first < 0 || second < 0) continue;
    functions[first].forEach((value, place) => (alongFirst[second][place] += coefficient * value));
  }
  const scale = flux / (TURN * sigmas[0] * sigmas[1]);
  const brightness = new Float32Array(IMAGE_SIDE ** 2).map((_, at) => {
    const [row, column] = [Math.floor(at / IMAGE_SIDE), at % IMAGE_SIDE];
    return scale * alongFirst.reduce((sum, line, n) => sum + line[column] * functions[n][row], 0);
  });
  return { reach: [reach * sigmas[0], reach * sigmas[1]], side: IMAGE_SIDE, brightness };
}
