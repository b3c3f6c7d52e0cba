import { logOnePlusExp, logSigmoidSlope, sigmoid } from '../numerics/logarithms.ts';
import { nearestTurn } from '../numerics/turns.ts';
import { NUMBER_PACKING } from './packing.ts';
import {
  DomainError,
  requireFinite,
  requireInterval,
  requirePositive,
  type Transform,
} from './transform.ts';

/** A smooth monotonic function y(x) from the line onto the open interval from `lower` to `upper`. */
export interface ScalarMap {
  readonly lower: number;
  readonly upper: number;
  apply(x: number): number;
  invert(y: number): number;
  /** dy/dx */
  slope(x: number): number;
  /** log |dy/dx| */
  logSlope(x: number): number;
  /** d log |dy/dx| / dx */
  logSlopeDerivative(x: number): number;
}

export type ScalarTransform = ScalarMap & Transform<number>;

/** A double one or two places above `value`. */
export function justAbove(value: number): number {
  if (value === -Infinity) return -Number.MAX_VALUE;
  return value + Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE);
}

export const justBelow = (value: number): number => -justAbove(-value);

/** Values are kept strictly inside the limits, so that each has an inverse however far out x is. */
export function scalarTransform(map: ScalarMap): ScalarTransform {
  const { lower, upper, apply, invert, slope, logSlope, logSlopeDerivative } = map;
  const [least, most] = [justAbove(lower), justBelow(upper)];
  return {
    ...{ lower, upper, apply, invert, slope, logSlope, logSlopeDerivative },
    ...NUMBER_PACKING,
    dimension: 1,
    periodic: [],
    forward({ x, theta }, i, j) {
      theta[j] = Math.min(Math.max(apply(x[i]), least), most);
      return logSlope(x[i]);
    },
    pullBack({ x, thetaGradient, xGradient, jacobianWeight }, i, j) {
      // A slope that has overflowed must not turn a zero into NaN.
      xGradient[i] = thetaGradient[j] === 0 ? 0 : thetaGradient[j] * slope(x[i]);
      if (jacobianWeight !== 0) xGradient[i] += jacobianWeight * logSlopeDerivative(x[i]);
    },
    inverse({ x, theta }, i, j, name) {
      const isInside = theta[j] > lower && theta[j] < upper;
      if (!isInside) throw new DomainError(name, describeRange(lower, upper), theta[j]);
      x[i] = invert(theta[j]);
    },
  };
}

function describeRange(lower: number, upper: number): string {
  if (lower === -Infinity) return upper === Infinity ? 'a finite number' : `less than ${upper}`;
  return upper === Infinity ? `more than ${lower}` : `a number between ${lower} and ${upper}`;
}

/** y = offset + factor · x */
export function affine(offset: number, factor: number): ScalarTransform {
  requireFinite(offset, 'the centre or shift');
  requirePositive(Math.abs(factor), 'the size of the scale');
  const logFactor = Math.log(Math.abs(factor));
  return scalarTransform({
    lower: -Infinity,
    upper: Infinity,
    apply: (x) => offset + factor * x,
    invert: (y) => (y - offset) / factor,
    slope: () => factor,
    logSlope: () => logFactor,
    logSlopeDerivative: () => 0,
  });
}

export const real = affine(0, 1);
export const negation = affine(0, -1);
export const shift = (offset: number): ScalarTransform => affine(offset, 1);

export function scale(factor: number): ScalarTransform {
  requirePositive(factor, 'the scale');
  return affine(0, factor);
}

export const exp = scalarTransform({
  lower: 0,
  upper: Infinity,
  apply: Math.exp,
  invert: Math.log,
  slope: Math.exp,
  logSlope: (x) => x,
  logSlopeDerivative: () => 1,
});

/** y = log(1 + eˣ), which is positive like eˣ but grows linearly. */
export const softplus = scalarTransform({
  lower: 0,
  upper: Infinity,
  apply: logOnePlusExp,
  invert: (y) => y + Math.log(-Math.expm1(-y)),
  slope: sigmoid,
  logSlope: (x) => -logOnePlusExp(-x),
  logSlopeDerivative: (x) => sigmoid(-x),
});

/** Each half is measured from its own end, which keeps the digits of a limit at zero. */
function bounded(lower: number, upper: number): ScalarTransform {
  const width = upper - lower;
  requirePositive(width, 'the width of the range');
  const logWidth = Math.log(width);
  return scalarTransform({
    lower,
    upper,
    apply: (x) => (x > 0 ? upper - width * sigmoid(-x) : lower + width * sigmoid(x)),
    invert: (y) => Math.log(y - lower) - Math.log(upper - y),
    slope(x) {
      const small = sigmoid(-Math.abs(x));
      return width * small * (1 - small);
    },
    logSlope: (x) => logWidth + logSigmoidSlope(x),
    logSlopeDerivative: (x) => -Math.tanh(x / 2),
  });
}

export const logistic = bounded(0, 1);

function composePair(outer: ScalarMap, inner: ScalarMap): ScalarTransform {
  const ends = [outer.apply(inner.lower), outer.apply(inner.upper)];
  const [least, most] = [justAbove(inner.lower), justBelow(inner.upper)];
  return scalarTransform({
    lower: Math.min(...ends),
    upper: Math.max(...ends),
    apply: (x) => outer.apply(inner.apply(x)),
    invert: (y) => inner.invert(Math.min(Math.max(outer.invert(y), least), most)),
    slope(x) {
      const outerSlope = outer.slope(inner.apply(x));
      return outerSlope === 0 ? 0 : outerSlope * inner.slope(x);
    },
    logSlope: (x) => outer.logSlope(inner.apply(x)) + inner.logSlope(x),
    logSlopeDerivative(x) {
      const bend = outer.logSlopeDerivative(inner.apply(x));
      return (bend === 0 ? 0 : bend * inner.slope(x)) + inner.logSlopeDerivative(x);
    },
  });
}

/** As in f ∘ g, the last is applied first. */
export function compose(...transforms: ScalarTransform[]): ScalarTransform {
  if (transforms.length === 0) return real;
  return transforms.reduceRight((inner, outer) => composePair(outer, inner));
}

/** An increasing map onto any interval. Either limit may be infinite. */
export function interval(lower: number, upper: number): ScalarTransform {
  requireInterval(lower, upper);
  if (lower === -Infinity) {
    return upper === Infinity ? real : compose(affine(upper, -1), exp, negation);
  }
  return upper === Infinity ? compose(shift(lower), exp) : bounded(lower, upper);
}

/**
 * An angle from `lower` to `upper`, which are the same direction. x turns once in 2π and is zero
 * half way, so a sampler passes through the join without meeting an edge.
 */
export function angle(lower = -Math.PI, upper = Math.PI): Transform<number> {
  requireInterval(lower, upper);
  const line = affine((lower + upper) / 2, (upper - lower) / (2 * Math.PI));
  return {
    ...NUMBER_PACKING,
    dimension: 1,
    periodic: [0],
    slots: (name) => [{ name, wraps: { lower, upper } }],
    forward({ x, theta }, i, j) {
      theta[j] = line.apply(nearestTurn(x[i]));
      return line.logSlope(0);
    },
    pullBack: line.pullBack,
    inverse(point, i, j, name) {
      line.inverse(point, i, j, name);
      point.x[i] = nearestTurn(point.x[i]);
    },
  };
}
