import { choleskyFactor } from '../numerics/cholesky.ts';
import { logSigmoidSlope } from '../numerics/logarithms.ts';
import { constant, tupleOf } from './aggregates.ts';
import { matrixPacking } from './packing.ts';
import { real } from './scalars.ts';
import { DomainError, requireCount, UNIT_TOLERANCE, type Transform } from './transform.ts';
import { lengthOf } from './vectors.ts';

/** log(1 − z²) for z = tanh(x / 2). */
const logComplement = (x: number): number => logSigmoidSlope(x) + 2 * Math.LN2;

/** Where a row's coordinates start, below the diagonal. */
const rowStart = (row: number): number => (row * (row - 1)) / 2;

/**
 * The lower Cholesky factor L of a correlation matrix, from partial correlations z = tanh(x / 2):
 * Lᵣ꜀ = zᵣ꜀ Πₖ<꜀ √(1 − zᵣₖ²). The Jacobian is that of the elements below L's diagonal.
 */
export function correlationCholesky(order: number): Transform<number[][]> {
  requireCount(order, 0, 'the order of the matrix');
  return {
    ...matrixPacking(order, order),
    dimension: Math.abs(rowStart(order)),
    periodic: [],
    forward({ x, theta }, i, j) {
      let logJacobian = 0;
      theta.fill(0, j, j + order * order);
      for (let row = 0; row < order; row++) {
        let logLeft = 0;
        for (let column = 0; column < row; column++) {
          const coordinate = x[i + rowStart(row) + column];
          theta[j + row * order + column] = Math.tanh(coordinate / 2) * Math.exp(logLeft);
          logJacobian += logLeft + logComplement(coordinate) - Math.LN2;
          logLeft += logComplement(coordinate) / 2;
        }
        theta[j + row * order + row] = Math.max(Math.exp(logLeft), Number.MIN_VALUE);
      }
      return logJacobian;
    },
    pullBack({ x, theta, thetaGradient, xGradient, jacobianWeight }, i, j) {
      for (let row = 1; row < order; row++) {
        const at = j + row * order;
        let later = thetaGradient[at + row] * theta[at + row];
        let left = theta[at + row];
        for (let column = row - 1; column >= 0; column--) {
          const index = i + rowStart(row) + column;
          const z = Math.tanh(x[index] / 2);
          left = Math.hypot(left, theta[at + column]);
          const own = thetaGradient[at + column] * left * Math.exp(logComplement(x[index]));
          xGradient[index] = (own - z * (later + jacobianWeight * (row - column + 1))) / 2;
          later += thetaGradient[at + column] * theta[at + column];
        }
      }
    },
    inverse({ x, theta }, i, j, name) {
      for (let row = 0; row < order; row++) {
        const at = j + row * order;
        checkFactorRow(theta.subarray(at, at + order), row, `${name}[${row}]`);
        for (let column = 0; column < row; column++) {
          const ratio = theta[at + column] / lengthOf(theta, at + column + 1, row - column);
          const finite = Math.min(Math.abs(ratio), Number.MAX_VALUE);
          x[i + rowStart(row) + column] = 2 * Math.sign(ratio) * Math.asinh(finite);
        }
      }
    },
  };
}

function checkFactorRow(values: Float64Array, row: number, name: string): void {
  const norm = lengthOf(values, 0, values.length);
  if (!(Math.abs(norm - 1) < UNIT_TOLERANCE)) throw new DomainError(name, 'a norm of 1', norm);
  if (!(values[row] > 0)) throw new DomainError(`${name}[${row}]`, 'more than 0', values[row]);
  const above = values.findIndex((value, column) => column > row && value !== 0);
  if (above >= 0) throw new DomainError(`${name}[${above}]`, '0', values[above]);
}

/** R = L Lᵀ, whose Jacobian has the further factor Π Lᵣᵣⁿ⁻¹⁻ʳ. */
export function correlationMatrix(order: number): Transform<number[][]> {
  const cholesky = correlationCholesky(order);
  const [factor, factorGradient] = [0, 1].map(() => new Float64Array(order * order));
  function eachCoordinate(visit: (index: number, power: number) => void): void {
    for (let row = 1; row < order; row++) {
      for (let k = 0; k < row; k++) visit(rowStart(row) + k, (order - 1 - row) / 2);
    }
  }
  return {
    ...cholesky,
    forward({ x, theta }, i, j) {
      let logJacobian = cholesky.forward({ x, theta: factor }, i, 0);
      eachCoordinate((index, power) => (logJacobian += power * logComplement(x[i + index])));
      for (let row = 0; row < order; row++) {
        for (let column = 0; column < order; column++) {
          let sum = 0;
          for (let k = 0; k < order; k++)
            sum += factor[row * order + k] * factor[column * order + k];
          theta[j + row * order + column] = row === column ? 1 : sum;
        }
      }
      return logJacobian;
    },
    pullBack(adjoint, i, j) {
      const { x, thetaGradient, xGradient, jacobianWeight } = adjoint;
      cholesky.forward({ x, theta: factor }, i, 0);
      factorGradient.fill(0);
      for (let row = 0; row < order; row++) {
        for (let column = 0; column < order; column++) {
          const both =
            thetaGradient[j + row * order + column] + thetaGradient[j + column * order + row];
          for (let k = 0; k < order; k++) {
            factorGradient[row * order + k] += both * factor[column * order + k];
          }
        }
      }
      cholesky.pullBack({ ...adjoint, theta: factor, thetaGradient: factorGradient }, i, 0);
      eachCoordinate((index, power) => {
        xGradient[i + index] -= jacobianWeight * power * Math.tanh(x[i + index] / 2);
      });
    },
    inverse({ x, theta }, i, j, name) {
      const matrix = theta.subarray(j, j + order * order);
      const lower = symmetricFactor(matrix, order);
      if (!lower) throw new DomainError(name, 'a symmetric, positive definite matrix', 'another');
      cholesky.inverse({ x, theta: lower }, i, 0, name);
    },
  };
}

/** The Cholesky factor, or undefined unless the matrix is symmetric and positive definite. */
export function symmetricFactor(matrix: Float64Array, order: number): Float64Array | undefined {
  const isSymmetric = matrix.every((value, at) => {
    const [row, column] = [Math.floor(at / order), at % order];
    const size = Math.sqrt(matrix[row * order + row] * matrix[column * order + column]);
    return Math.abs(value - matrix[column * order + row]) <= UNIT_TOLERANCE * size;
  });
  return isSymmetric ? choleskyFactor(matrix, order) : undefined;
}

/** Zeros above the diagonal and free numbers elsewhere, as in the loadings of factor analysis. */
export function lowerTriangular(rows: number, columns = rows): Transform<number[][]> {
  requireCount(rows, 0, 'the number of rows');
  requireCount(columns, 0, 'the number of columns');
  const rowOf = (row: number): Transform<number[]> =>
    tupleOf(Array.from({ length: columns }, (_, column) => (column > row ? constant(0) : real)));
  return tupleOf(Array.from({ length: rows }, (_, row) => rowOf(row)));
}
