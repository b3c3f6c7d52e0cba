import { logOnePlusExp, logSigmoidSlope, sigmoid } from '../../numerics/logarithms.ts';
import {
  betaTail,
  gammaTail,
  LOG_ROOT_TWO_PI,
  logBeta,
  logGamma,
  normalCdf,
  normalQuantile,
} from '../../numerics/probability.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { nearestTurn } from '../../numerics/turns.ts';

/** The distribution of one flat coordinate. */
export interface Coordinate {
  logDensity(x: number): number;
  /** The derivative of `logDensity`. */
  slope(x: number): number;
  /** The probability below x, or above it if `upper`. */
  tail(x: number, upper: boolean): number;
  /** The inverse of `tail`. */
  quantile(probability: number, upper: boolean): number;
}

/** Adds the quantile, by Newton's method on the log of the smaller tail, kept inside a bracket. */
function invertible(coordinate: Omit<Coordinate, 'quantile'>, reach = Infinity): Coordinate {
  function quantile(probability: number, upper: boolean): number {
    if (probability > 0.5) return quantile(1 - probability, !upper);
    const sign = upper ? -1 : 1;
    if (probability === 0) return -sign * reach;
    let [low, high, x] = [-reach, reach, 0];
    for (let step = 0; step < 2000; step++) {
      const logTail = Math.log(coordinate.tail(x, upper));
      const excess = sign * (logTail - Math.log(probability));
      if (excess > 0) high = x;
      else low = x;
      const newton = x - excess * Math.exp(logTail - coordinate.logDensity(x));
      if (Math.abs(excess) < 1e-10) return newton;
      const limit = 1 + 2 * Math.abs(x);
      const next = newton > low && newton < high ? newton : (low + high) / 2;
      const previous = x;
      x = Math.min(Math.max(next, x - limit), x + limit);
      if (x === previous) break;
    }
    return x;
  }
  return { ...coordinate, quantile };
}

export const NORMAL: Coordinate = {
  logDensity: (x) => (-x * x) / 2 - LOG_ROOT_TWO_PI,
  slope: (x) => -x,
  tail: (x, upper) => normalCdf(upper ? -x : x),
  quantile: (p, upper) => (upper ? -1 : 1) * normalQuantile(p),
};

/** The logit of a uniform number. */
export const LOGISTIC: Coordinate = {
  logDensity: logSigmoidSlope,
  slope: (x) => 1 - 2 * sigmoid(x),
  tail: (x, upper) => sigmoid(upper ? -x : x),
  quantile: (p, upper) => (upper ? -1 : 1) * Math.log(p / (1 - p)),
};

export const LAPLACE: Coordinate = {
  logDensity: (x) => -Math.abs(x) - Math.LN2,
  slope: (x) => -Math.sign(x),
  tail: (x, upper) =>
    upper === x > 0 ? Math.exp(-Math.abs(x)) / 2 : 1 - Math.exp(-Math.abs(x)) / 2,
  quantile: (p, upper) => (upper ? -1 : 1) * (p < 0.5 ? Math.log(2 * p) : -Math.log(2 - 2 * p)),
};

/** The logarithm of a gamma variate of unit scale. */
export function logOfGamma(shape: number): Coordinate {
  const logNorm = logGamma(shape);
  return invertible({
    logDensity: (x) => shape * x - Math.exp(x) - logNorm,
    slope: (x) => shape - Math.exp(x),
    tail: (x, upper) => gammaTail(shape, x, upper),
  });
}

/** The logit of a beta variate. */
export function logitOfBeta(a: number, b: number): Coordinate {
  const logNorm = logBeta(a, b);
  return invertible({
    logDensity: (x) => -a * logOnePlusExp(-x) - b * logOnePlusExp(x) - logNorm,
    slope: (x) => a * sigmoid(-x) - b * sigmoid(x),
    tail(x, upper) {
      const [logZ, logRest] = [-logOnePlusExp(-x), -logOnePlusExp(x)];
      return upper ? betaTail(b, a, logRest, logZ) : betaTail(a, b, logZ, logRest);
    },
  });
}

export function student(freedom: number): Coordinate {
  const logNorm = logBeta(freedom / 2, 0.5) + Math.log(freedom) / 2;
  const logRatio = (x: number): number => 2 * Math.log(Math.abs(x)) - Math.log(freedom);
  return invertible({
    logDensity: (x) => (-(freedom + 1) / 2) * logOnePlusExp(logRatio(x)) - logNorm,
    slope: (x) => (-(freedom + 1) * x) / (freedom + x * x),
    tail(x, upper) {
      const ratio = logRatio(x);
      const beyond = betaTail(freedom / 2, 0.5, -logOnePlusExp(ratio), -logOnePlusExp(-ratio)) / 2;
      return upper === x > 0 ? beyond : 1 - beyond;
    },
  });
}

/** p ∝ exp(κ cos x) on the circle, with tails measured from ±π. */
export function circular(concentration: number): Coordinate {
  const exponent = (x: number): number => -2 * concentration * Math.sin(x / 2) ** 2;
  // Beyond this the density is under e⁻⁵⁰ of its peak.
  const reach = 2 * Math.asin(Math.min(1, Math.sqrt(25 / concentration)));
  const nodes = gaussLegendre(concentration === 0 ? 1 : 32);
  function areaBeyond(x: number): number {
    const [middle, width] = [(reach + x) / 2, Math.max(reach - x, 0)];
    let mean = 0;
    for (const { offset, weight } of nodes) {
      mean += weight * Math.exp(exponent(middle + offset * width));
    }
    return mean * width;
  }
  const area = 2 * areaBeyond(0);
  const logArea = Math.log(area);
  return invertible(
    {
      logDensity: (x) => exponent(x) - logArea,
      slope: (x) => -concentration * Math.sin(x),
      tail(x, upper) {
        const turned = Math.abs(x) <= Math.PI ? x : nearestTurn(x);
        const beyond = areaBeyond(Math.abs(turned)) / area;
        return upper === turned > 0 ? beyond : 1 - beyond;
      },
    },
    reach,
  );
}

/** The distribution of offset + sign · x. */
export function moved(base: Coordinate, offset: number, sign: 1 | -1 = 1): Coordinate {
  const isMirrored = sign < 0;
  return {
    logDensity: (x) => base.logDensity(sign * (x - offset)),
    slope: (x) => sign * base.slope(sign * (x - offset)),
    tail: (x, upper) => base.tail(sign * (x - offset), upper !== isMirrored),
    quantile: (p, upper) => offset + sign * base.quantile(p, upper !== isMirrored),
  };
}
