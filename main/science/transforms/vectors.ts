import { logOnePlusExp, logSigmoidSlope, sigmoid } from '../numerics/logarithms.ts';
import { logGamma } from '../numerics/probability.ts';
import { vectorPacking } from './packing.ts';
import { justAbove, justBelow, real, type ScalarTransform } from './scalars.ts';
import { DomainError, requireCount, UNIT_TOLERANCE, type Transform } from './transform.ts';

export function lengthOf(values: Float64Array, start: number, count: number): number {
  let length = 0;
  for (let k = 0; k < count; k++) length = Math.hypot(length, values[start + k]);
  return length;
}

/**
 * θ = x / r with r = |x|, which reaches the whole sphere. The spare radius is given the density
 * q(r) of a χ distribution, so the log-Jacobian is log(q(r) / rⁿ⁻¹) and densities stay normalised.
 */
export function unitVector(length: number): Transform<number[]> {
  requireCount(length, 1, 'the length of a unit vector');
  const logNorm = (length / 2 - 1) * Math.LN2 + logGamma(length / 2);
  return {
    ...vectorPacking(length),
    dimension: length,
    periodic: [],
    forward({ x, theta }, i, j) {
      const radius = lengthOf(x, i, length);
      for (let k = 0; k < length; k++) theta[j + k] = radius > 0 ? x[i + k] / radius : +(k === 0);
      return (-radius * radius) / 2 - logNorm;
    },
    pullBack({ x, theta, thetaGradient, xGradient, jacobianWeight }, i, j) {
      const radius = lengthOf(x, i, length) || Infinity;
      let along = 0;
      for (let k = 0; k < length; k++) along += thetaGradient[j + k] * theta[j + k];
      for (let k = 0; k < length; k++) {
        const across = thetaGradient[j + k] - along * theta[j + k];
        xGradient[i + k] = across / radius - jacobianWeight * x[i + k];
      }
    },
    inverse({ x, theta }, i, j, name) {
      const norm = lengthOf(theta, j, length);
      if (!(Math.abs(norm - 1) < UNIT_TOLERANCE)) throw new DomainError(name, 'a norm of 1', norm);
      x.set(theta.subarray(j, j + length), i);
    },
  };
}

/**
 * Positive numbers that sum to 1, by stick breaking: element k takes the fraction
 * σ(xₖ − log(n − 1 − k)) of what is left, so x = 0 gives equal shares.
 */
export function simplex(length: number): Transform<number[]> {
  requireCount(length, 1, 'the length of a simplex');
  const last = length - 1;
  return {
    ...vectorPacking(length),
    dimension: last,
    periodic: [],
    forward({ x, theta }, i, j) {
      let logLeft = 0;
      let logJacobian = 0;
      for (let k = 0; k < last; k++) {
        const logit = x[i + k] - Math.log(last - k);
        theta[j + k] = Math.max(Math.exp(logLeft - logOnePlusExp(-logit)), Number.MIN_VALUE);
        logJacobian += logLeft + logSigmoidSlope(logit);
        logLeft -= logOnePlusExp(logit);
      }
      theta[j + last] = Math.max(Math.exp(logLeft), Number.MIN_VALUE);
      return logJacobian;
    },
    pullBack({ x, theta, thetaGradient, xGradient, jacobianWeight }, i, j) {
      // Derivatives with respect to log θ. The Jacobian is the product of every θ.
      let later = thetaGradient[j + last] * theta[j + last] + jacobianWeight;
      for (let k = last - 1; k >= 0; k--) {
        const logit = x[i + k] - Math.log(last - k);
        const own = thetaGradient[j + k] * theta[j + k] + jacobianWeight;
        xGradient[i + k] = own * sigmoid(-logit) - later * sigmoid(logit);
        later += own;
      }
    },
    inverse({ x, theta }, i, j, name) {
      let sum = 0;
      for (let k = last; k >= 0; k--) {
        const share = theta[j + k];
        if (!(share > 0)) throw new DomainError(`${name}[${k}]`, 'more than 0', share);
        if (k < last) x[i + k] = Math.log(share) - Math.log(sum) + Math.log(last - k);
        sum += share;
      }
      if (!(Math.abs(sum - 1) < UNIT_TOLERANCE)) throw new DomainError(name, 'a sum of 1', sum);
    },
  };
}

/**
 * A strictly increasing vector in the range of `within`: θₖ = within(yₖ), with y₀ = x₀ and
 * yₖ = yₖ₋₁ + exp(xₖ) / n. Dividing by n keeps a long vector from piling up at an upper limit.
 */
export function ordered(length: number, within: ScalarTransform = real): Transform<number[]> {
  requireCount(length, 0, 'the length');
  const sign = Math.sign(within.slope(0));
  const gap = (x: number): number => (sign * Math.exp(x)) / length;
  const y = new Float64Array(length);
  function accumulate(x: Float64Array, i: number): void {
    for (let k = 0; k < length; k++) y[k] = k === 0 ? x[i] : y[k - 1] + gap(x[i + k]);
  }
  return {
    ...vectorPacking(length),
    dimension: length,
    periodic: [],
    forward({ x, theta }, i, j) {
      accumulate(x, i);
      let logJacobian = 0;
      // Neighbours that rounding has made equal are parted again, from each end.
      for (let k = 0, floor = within.lower; k < length; floor = theta[j + k++]) {
        theta[j + k] = Math.max(within.apply(y[k]), justAbove(floor));
        logJacobian += within.logSlope(y[k]) + (k === 0 ? 0 : x[i + k] - Math.log(length));
      }
      for (let k = length - 1, ceiling = within.upper; k >= 0; ceiling = theta[j + k--]) {
        if (theta[j + k] >= ceiling) theta[j + k] = justBelow(ceiling);
      }
      return logJacobian;
    },
    pullBack({ x, thetaGradient, xGradient, jacobianWeight }, i, j) {
      accumulate(x, i);
      let later = 0;
      for (let k = length - 1; k >= 0; k--) {
        later += thetaGradient[j + k] * within.slope(y[k]);
        later += jacobianWeight * within.logSlopeDerivative(y[k]);
        xGradient[i + k] = k === 0 ? later : later * gap(x[i + k]) + jacobianWeight;
      }
    },
    inverse({ x, theta }, i, j, name) {
      for (let k = 0; k < length; k++) {
        within.inverse({ x: y, theta }, k, j + k, `${name}[${k}]`);
        if (k > 0 && !(theta[j + k] > theta[j + k - 1])) {
          throw new DomainError(`${name}[${k}]`, `more than ${theta[j + k - 1]}`, theta[j + k]);
        }
        const step = Math.max(sign * (y[k] - y[k - 1]), Number.MIN_VALUE);
        x[i + k] = k === 0 ? y[0] : Math.log(step) + Math.log(length);
      }
    },
  };
}
