import { positiveInverse } from '../../numerics/cholesky.ts';
import type { LogDensity } from '../posterior.ts';

/** Of zero mean, with neighbours correlated by `correlation`. */
export function correlatedGaussian(deviations: number[], correlation: number): LogDensity {
  const dimension = deviations.length;
  const covariance = deviations.flatMap((a, row) =>
    deviations.map((b, column) => a * b * correlation ** Math.abs(row - column)),
  );
  const precision = positiveInverse(covariance, dimension)!;
  return {
    dimension,
    evaluate(x, gradient) {
      let sum = 0;
      for (let row = 0; row < dimension; row++) {
        gradient[row] = 0;
        for (let k = 0; k < dimension; k++) gradient[row] -= precision[row * dimension + k] * x[k];
        sum += (gradient[row] * x[row]) / 2;
      }
      return sum;
    },
  };
}
