import { expect } from 'vitest';
import { choleskyFactor } from '../../numerics/cholesky.ts';

const STEP = 1e-5;

/** [input][output], by central differences. */
export function numericalJacobian(map: (x: Float64Array) => ArrayLike<number>, x: Float64Array) {
  return [...x].map((value, k) => {
    const [before, after] = [map(x.with(k, value - STEP)), map(x.with(k, value + STEP))];
    return Array.from(after, (end, index) => (end - before[index]) / (2 * STEP));
  });
}

export function expectGradient(
  gradient: Float64Array,
  f: (x: Float64Array) => number,
  x: Float64Array,
) {
  numericalJacobian((point) => [f(point)], x).forEach(([slope], k) => {
    expect(Math.abs(gradient[k] - slope)).toBeLessThan(1e-6 * (1 + Math.abs(slope)));
  });
}

/** log |det J| = ½ log det(J Jᵀ) */
export function logDeterminant(rows: number[][]) {
  const gram = rows.flatMap((a) =>
    rows.map((b) => a.reduce((sum, value, k) => sum + value * b[k], 0)),
  );
  const factor = choleskyFactor(gram, rows.length)!;
  return rows.reduce((sum, _, k) => sum + Math.log(factor[k * rows.length + k]), 0);
}
