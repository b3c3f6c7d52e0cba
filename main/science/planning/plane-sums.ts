import { InputError } from '../errors.ts';
import { planePlans, type PlaneProblem } from '../numerics/nufft/plan.ts';
import { PlaneTransform } from '../numerics/nufft/transform.ts';

/** Of the sum of the weights' sizes. */
const TOLERANCE = 1e-4;

function reachOf(pairs: Float64Array): number[] {
  const reach = [1e-9, 1e-9];
  for (let at = 0; at < pairs.length; at++)
    reach[at & 1] = Math.max(reach[at & 1], Math.abs(pairs[at]));
  return reach;
}

/**
 * F(u) = Σ w exp(2πi u·x). `points` and `targets` are [item][2], and are overwritten.
 *
 * @param weights [point][real, imaginary]
 * @returns [target][real, imaginary]
 */
export function planeSums(
  points: Float64Array,
  weights: Float64Array,
  targets: Float64Array,
  isPeriodic: PlaneProblem['isPeriodic'],
): Float64Array {
  const values = new Float64Array(targets.length);
  if (points.length === 0) return values;
  const [pointReach, targetReach] = [points, targets].map(reachOf);
  const plans = planePlans({
    pointReach,
    targetReach,
    pointCorner: 2,
    targetCorner: 2,
    isPeriodic,
    pointCount: points.length / 2,
    targetCount: targets.length / 2,
    tolerance: TOLERANCE,
  });
  const plan = plans.reduce((best, other) => (other.passSeconds < best.passSeconds ? other : best));
  if (plan.bytes > 1e9) throw new InputError('The field is too many beams wide to preview.');
  const transform = new PlaneTransform(plan, points, targets);
  try {
    transform.run(weights, values, () => undefined);
  } finally {
    transform.release();
  }
  return values;
}

/** A square image with north up and east to the left. Pixel [size / 2][size / 2] is its centre. */
export interface SkyImage {
  /** [row, from the south][column, from the east] */
  image: Float32Array;
  size: number;
  /** Radians. */
  cell: number;
}

/** I(l, m) = Re Σ V exp(−2πi (u l + v m)), with `visibilities` as [point][real, imaginary]. */
export function dirtyImage(
  uv: Float64Array,
  visibilities: Float64Array,
  size: number,
  cell: number,
): SkyImage {
  const pixels = new Float64Array(2 * size * size);
  const half = size >> 1;
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      pixels[at++] = column - half;
      pixels[at++] = half - row;
    }
  }
  const points = new Float64Array(uv.length);
  for (let at = 0; at < uv.length; at++) points[at] = uv[at] * cell;
  const values = planeSums(points, visibilities, pixels, true);
  const image = new Float32Array(size * size);
  for (let pixel = 0; pixel < image.length; pixel++) image[pixel] = values[2 * pixel];
  return { image, size, cell };
}
