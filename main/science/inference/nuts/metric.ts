import { choleskyFactor, solveTransposed } from '../../numerics/cholesky.ts';
import type { Random } from '../../numerics/random.ts';

/** The kinetic energy is pᵀ Σ p / 2, where Σ is about the posterior's covariance. */
export interface Metric {
  /** to = Σ from */
  multiply(from: Float64Array, to: Float64Array): void;
  /** p ~ N(0, Σ⁻¹) */
  drawMomentum(random: Random, momentum: Float64Array): void;
}

/** @param covariance Σ as [row][column], or only its diagonal */
export function metricOf(covariance: readonly number[], dimension: number): Metric {
  const values = Float64Array.from(covariance);
  return values.length === dimension ? diagonal(values) : dense(values, dimension);
}

function diagonal(variances: Float64Array): Metric {
  return {
    multiply(from, to) {
      for (let k = 0; k < to.length; k++) to[k] = variances[k] * from[k];
    },
    drawMomentum(random, momentum) {
      for (let k = 0; k < momentum.length; k++) {
        momentum[k] = random.normal() / Math.sqrt(variances[k]);
      }
    },
  };
}

function dense(covariance: Float64Array, dimension: number): Metric {
  const factor = choleskyFactor(covariance, dimension);
  if (!factor) throw new Error('The metric is not positive definite.');
  return {
    multiply(from, to) {
      for (let row = 0; row < dimension; row++) {
        let sum = 0;
        for (let k = 0; k < dimension; k++) sum += covariance[row * dimension + k] * from[k];
        to[row] = sum;
      }
    },
    drawMomentum(random, momentum) {
      for (let k = 0; k < dimension; k++) momentum[k] = random.normal();
      solveTransposed(factor, momentum);
    },
  };
}
