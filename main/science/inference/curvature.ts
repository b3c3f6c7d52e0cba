import { choleskyFactor, solveTransposed } from '../numerics/cholesky.ts';
import type { Random } from '../numerics/random.ts';
import type { LogDensity } from './posterior.ts';

const STEP = 1e-6;

/** Row k of −∇² log p, by central differences of the gradient. */
function precisionRow(density: LogDensity, x: Float64Array, k: number): Float64Array {
  const [before, after] = [-STEP, STEP].map((step) => {
    const gradient = new Float64Array(x.length);
    density.evaluate(x.with(k, x[k] + step), gradient);
    return gradient;
  });
  return before.map((value, index) => (value - after[index]) / (2 * STEP));
}

/** The variance of each coordinate with the others held at x, and at most 1. */
export function conditionalVariances(density: LogDensity, x: Float64Array): Float64Array {
  return x.map((_, k) => {
    const precision = Math.abs(precisionRow(density, x, k)[k]);
    return precision > 1 && precision < Infinity ? 1 / precision : 1;
  });
}

/**
 * Draws flat points from the Gaussian with the density's curvature at a peak (Laplace's
 * approximation). It is undefined if x is no peak.
 */
export function gaussianAtPeak(
  density: LogDensity,
  x: Float64Array,
  checkpoint?: () => void,
): ((random: Random) => Float64Array) | undefined {
  const precision = new Float64Array(x.length * x.length);
  for (let k = 0; k < x.length; k++) {
    checkpoint?.();
    precision.set(precisionRow(density, x, k), k * x.length);
  }
  // An angle that nothing constrains is spread over a turn, and no further.
  for (const k of density.periodic ?? []) precision[k * x.length + k] += 3 / Math.PI ** 2;
  const factor = choleskyFactor(precision, x.length);
  if (!factor) return undefined;
  return (random) => {
    const offset = x.map(random.normal);
    solveTransposed(factor, offset);
    return offset.map((value, k) => x[k] + value);
  };
}
