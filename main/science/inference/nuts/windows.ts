import { choleskyFactor, positiveInverse } from '../../numerics/cholesky.ts';
import { nearestTurn } from '../../numerics/turns.ts';

/** Welford's running mean, and sums of products about it: [row][column], or only the diagonal. */
interface Scatter {
  mean: number[];
  products: number[];
}

/** The draws of one stretch of warm-up, from which the next metric comes. */
export interface Window {
  count: number;
  points: Scatter;
  gradients: Scatter;
}

const FIRST_WINDOW = 15;

/** Keeps directions that a window has not explored at the diagonal estimate. */
const RIDGE = 1e-5;

/** With this many draws for each dimension, their own covariance is well enough measured. */
const AMPLE_DRAWS = 20;

/**
 * The iterations at which windows end. Each end is twice the last, the final window takes what is
 * left, and 15 % of the warm-up remains to settle the step size.
 */
export function windowEnds(warmup: number): number[] {
  const last = Math.floor(0.85 * warmup);
  if (last < FIRST_WINDOW) return [];
  const ends: number[] = [];
  for (let end = FIRST_WINDOW; 3 * end <= last; end *= 2) ends.push(end);
  return [...ends, last];
}

export function emptyWindow(dimension: number, isDense: boolean): Window {
  const scatter = (): Scatter => ({
    mean: new Array<number>(dimension).fill(0),
    products: new Array<number>(isDense ? dimension ** 2 : dimension).fill(0),
  });
  return { count: 0, points: scatter(), gradients: scatter() };
}

function accumulate({ mean, products }: Scatter, offsets: number[], count: number): void {
  const dimension = mean.length;
  for (let row = 0; row < dimension; row++) {
    mean[row] += offsets[row] / count;
    const share = offsets[row] * (1 - 1 / count);
    if (products.length === dimension) products[row] += share * offsets[row];
    else for (let k = 0; k < dimension; k++) products[row * dimension + k] += share * offsets[k];
  }
}

/** @param place [x, gradient] */
export function addToWindow(window: Window, place: number[], periodic: readonly number[]): void {
  const { points, gradients } = window;
  const offsets = points.mean.map((mean, k) => place[k] - mean);
  for (const k of periodic) offsets[k] = nearestTurn(offsets[k]);
  const gradientOffsets = gradients.mean.map((mean, k) => place[offsets.length + k] - mean);
  window.count++;
  accumulate(points, offsets, window.count);
  accumulate(gradients, gradientOffsets, window.count);
}

/**
 * The Σ with Σ G Σ = C, where C and G are the covariances of the points and of their gradients.
 * For a Gaussian this is its covariance from any few draws, however poorly they have mixed.
 * Given ample draws a dense Σ is C itself, which mixes the slowest parameter of a curved posterior
 * faster. It is undefined if the chain has not moved.
 */
export function windowCovariance(
  window: Window,
  periodic: readonly number[],
): number[] | undefined {
  const { count, points, gradients } = window;
  const dimension = points.mean.length;
  const isDense = points.products.length > dimension;
  const stride = isDense ? dimension + 1 : 1;
  // A coordinate with a level or linear density has no scatter of gradients to go by.
  const floors = points.mean.map((_, k) => (1e-4 * count ** 2) / points.products[k * stride]);
  for (const k of periodic) floors[k] = Math.max(floors[k], (3 * count) / Math.PI ** 2);
  const stiffness = [...gradients.products];
  floors.forEach((floor, k) => (stiffness[k * stride] += floor));
  const variances = floors.map((_, k) =>
    Math.sqrt(points.products[k * stride] / stiffness[k * stride]),
  );
  if (!variances.every((variance) => variance > 0 && variance < Infinity)) return undefined;
  if (!isDense) return variances;
  const plain = points.products.map((value) => value / (count - 1));
  if (count >= AMPLE_DRAWS * dimension && choleskyFactor(plain, dimension)) return plain;
  const unitAt = (at: number): number =>
    Math.sqrt(variances[Math.floor(at / dimension)] * variances[at % dimension]);
  const ridgeAt = (at: number): number => (at % stride === 0 ? RIDGE * count : 0);
  const mean = geometricMean(
    points.products.map((value, at) => value / unitAt(at) + ridgeAt(at)),
    stiffness.map((value, at) => value * unitAt(at) + ridgeAt(at)),
    dimension,
  );
  const covariance = mean?.map((value, at) => value * unitAt(at));
  return covariance && choleskyFactor(covariance, dimension) ? covariance : undefined;
}

/** The geometric mean of A and B⁻¹: the limit of their repeated arithmetic and harmonic means. */
function geometricMean(a: number[], b: number[], order: number): number[] | undefined {
  for (let round = 0; round < 40; round++) {
    const [inverseA, inverseB] = [positiveInverse(a, order), positiveInverse(b, order)];
    if (!inverseA || !inverseB) return undefined;
    const trace = a.reduce((sum, value, at) => sum + value * b[at], 0);
    a = a.map((value, at) => (value + inverseB[at]) / 2);
    b = b.map((value, at) => (value + inverseA[at]) / 2);
    if (round > 0 && trace - order < 1e-3) break;
  }
  return a;
}
