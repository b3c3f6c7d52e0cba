import { InputError } from '../../errors.ts';
import { correlationCholesky, symmetricFactor } from '../../transforms/matrices.ts';
import { vectorPacking } from '../../transforms/packing.ts';
import {
  DomainError,
  requireFinite,
  requirePositive,
  type Transform,
} from '../../transforms/transform.ts';
import { simplex, unitVector } from '../../transforms/vectors.ts';
import { logitOfBeta, moved, NORMAL, type Coordinate } from './coordinates.ts';
import type { Prior } from './prior.ts';

/** The fractions broken off the stick are independent: zₖ ~ Beta(αₖ, Σⱼ>ₖ αⱼ). */
export function dirichlet(concentrations: readonly number[]): Prior<number[]> {
  const transform = simplex(concentrations.length);
  for (const concentration of concentrations) requirePositive(concentration, 'each concentration');
  const last = concentrations.length - 1;
  const coordinates = new Array<Coordinate>(last);
  for (let k = last - 1, later = concentrations[last]; k >= 0; later += concentrations[k--]) {
    coordinates[k] = moved(logitOfBeta(concentrations[k], later), Math.log(last - k));
  }
  return { transform, coordinates };
}

/**
 * The Cholesky factor of a correlation matrix R with p(R) ∝ |R|^(η − 1). The partial correlations of
 * column c are independent beta variates of shape η + (n − 2 − c) / 2 (Lewandowski et al. 2009).
 */
export function lkjCholesky(order: number, concentration: number): Prior<number[][]> {
  const transform = correlationCholesky(order);
  requirePositive(concentration, 'the concentration');
  const byColumn = Array.from({ length: order - 1 }, (_, column) => {
    const shape = concentration + (order - 2 - column) / 2;
    return logitOfBeta(shape, shape);
  });
  return { transform, coordinates: byColumn.flatMap((_, row) => byColumn.slice(0, row + 1)) };
}

/** Uniform over the sphere. */
export function uniformDirection(length: number): Prior<number[]> {
  return { transform: unitVector(length), coordinates: new Array<Coordinate>(length).fill(NORMAL) };
}

export function multivariateNormal(
  mean: readonly number[],
  covariance: readonly (readonly number[])[],
): Prior<number[]> {
  const order = mean.length;
  for (const value of mean) requireFinite(value, 'each mean');
  const isSquare = covariance.length === order && covariance.every((row) => row.length === order);
  const factor = isSquare && symmetricFactor(Float64Array.from(covariance.flat()), order);
  if (!factor) {
    throw new InputError(`Expected a symmetric, positive definite ${order} × ${order} covariance.`);
  }
  return { transform: coloured([...mean], factor), coordinates: mean.map(() => NORMAL) };
}

/** θ = mean + L x */
function coloured(mean: readonly number[], factor: Float64Array): Transform<number[]> {
  const order = mean.length;
  const logJacobian = mean.reduce((sum, _, row) => sum + Math.log(factor[row * order + row]), 0);
  return {
    ...vectorPacking(order),
    dimension: order,
    periodic: [],
    forward({ x, theta }, i, j) {
      for (let row = 0; row < order; row++) {
        theta[j + row] = mean[row];
        for (let k = 0; k <= row; k++) theta[j + row] += factor[row * order + k] * x[i + k];
      }
      return logJacobian;
    },
    pullBack({ thetaGradient, xGradient }, i, j) {
      xGradient.fill(0, i, i + order);
      for (let row = 0; row < order; row++) {
        const slope = thetaGradient[j + row];
        for (let k = 0; k <= row; k++) xGradient[i + k] += factor[row * order + k] * slope;
      }
    },
    inverse({ x, theta }, i, j, name) {
      for (let row = 0; row < order; row++) {
        let rest = theta[j + row] - mean[row];
        if (!Number.isFinite(rest))
          throw new DomainError(`${name}[${row}]`, 'a finite number', rest);
        for (let k = 0; k < row; k++) rest -= factor[row * order + k] * x[i + k];
        x[i + row] = rest / factor[row * order + row];
      }
    },
  };
}
