import { InputError } from '../../errors.ts';
import {
  affine,
  angle,
  compose,
  exp,
  interval,
  justAbove,
  justBelow,
  logistic,
  negation,
  real,
  scale as scaleBy,
  scalarTransform,
  shift,
  softplus,
  type ScalarTransform,
} from '../../transforms/scalars.ts';
import { requireFinite, requireInterval, requirePositive } from '../../transforms/transform.ts';
import {
  circular,
  LAPLACE,
  LOGISTIC,
  logitOfBeta,
  logOfGamma,
  moved,
  NORMAL,
  student,
  type Coordinate,
} from './coordinates.ts';
import type { Prior } from './prior.ts';

/** A prior on a stretch of the line. Its transform is increasing. */
export interface ScalarPrior extends Prior<number> {
  readonly transform: ScalarTransform;
  readonly lower: number;
  readonly upper: number;
  logDensity(value: number): number;
  cdf(value: number): number;
  quantile(probability: number): number;
}

function scalarPrior(transform: ScalarTransform, coordinate: Coordinate): ScalarPrior {
  const { lower, upper } = transform;
  return {
    transform,
    coordinates: [coordinate],
    lower,
    upper,
    logDensity(value) {
      if (value <= lower || value >= upper) return -Infinity;
      const x = transform.invert(value);
      return coordinate.logDensity(x) - transform.logSlope(x);
    },
    cdf(value) {
      if (value <= lower) return 0;
      return value >= upper ? 1 : coordinate.tail(transform.invert(value), false);
    },
    quantile: (probability) => transform.apply(coordinate.quantile(probability, false)),
  };
}

function located(coordinate: Coordinate, centre: number, scale: number, what: string): ScalarPrior {
  requirePositive(scale, what);
  return scalarPrior(affine(centre, scale), coordinate);
}

export const normal = (mean: number, sd: number): ScalarPrior =>
  located(NORMAL, mean, sd, 'the standard deviation');

export const laplace = (centre: number, scale: number): ScalarPrior =>
  located(LAPLACE, centre, scale, 'the scale');

export function studentT(freedom: number, centre: number, scale: number): ScalarPrior {
  requirePositive(freedom, 'the degrees of freedom');
  return located(student(freedom), centre, scale, 'the scale');
}

export const cauchy = (centre: number, scale: number): ScalarPrior => studentT(1, centre, scale);

export const halfNormal = (sd: number): ScalarPrior => truncated(normal(0, sd), 0, Infinity);

/** The mean and standard deviation are those of the natural logarithm. */
export const logNormal = (logMean: number, logSd: number): ScalarPrior =>
  scalarPrior(compose(exp, normal(logMean, logSd).transform), NORMAL);

export function uniform(lower: number, upper: number): ScalarPrior {
  requireFinite(lower, 'the lower limit');
  requireFinite(upper, 'the upper limit');
  return scalarPrior(interval(lower, upper), LOGISTIC);
}

export function logUniform(lower: number, upper: number): ScalarPrior {
  requireInterval(lower, upper);
  requirePositive(lower, 'the lower limit');
  const map = compose(exp, uniform(Math.log(lower), Math.log(upper)).transform);
  return scalarPrior(scalarTransform({ ...map, lower, upper }), LOGISTIC);
}

export function gamma(shape: number, scale: number): ScalarPrior {
  requirePositive(shape, 'the shape');
  return scalarPrior(compose(scaleBy(scale), exp), logOfGamma(shape));
}

export function exponential(mean: number): ScalarPrior {
  requirePositive(mean, 'the mean');
  return gamma(1, mean);
}

export function inverseGamma(shape: number, scale: number): ScalarPrior {
  requirePositive(shape, 'the shape');
  return scalarPrior(compose(scaleBy(scale), exp), moved(logOfGamma(shape), 0, -1));
}

export function beta(a: number, b: number): ScalarPrior {
  requirePositive(a, 'the first shape');
  requirePositive(b, 'the second shape');
  return scalarPrior(logistic, logitOfBeta(a, b));
}

/** Onto a stretch of a flat coordinate. Far from a single limit it leaves the coordinate alone. */
function onto(from: number, to: number): ScalarTransform {
  if (to === Infinity) {
    return from === -Infinity ? real : compose(shift(from), softplus, shift(Math.max(-from, 0)));
  }
  return from === -Infinity ? compose(negation, onto(-to, Infinity), negation) : interval(from, to);
}

/** Either limit may be infinite. */
export function truncated(prior: ScalarPrior, lowerLimit: number, upperLimit: number): ScalarPrior {
  requireInterval(lowerLimit, upperLimit);
  const [lower, upper] = [Math.max(lowerLimit, prior.lower), Math.min(upperLimit, prior.upper)];
  const [base] = prior.coordinates;
  const from = lower === prior.lower ? -Infinity : prior.transform.invert(lower);
  const to = upper === prior.upper ? Infinity : prior.transform.invert(upper);
  // Probabilities are counted from the nearer end, where they keep their digits.
  const isHigh = prior.cdf(lower) > 0.5;
  const [atFrom, atTo] = [base.tail(from, isHigh), base.tail(to, isHigh)];
  const mass = Math.abs(atTo - atFrom);
  if (!(lower < upper && mass > 0)) {
    throw new InputError(
      `The prior is empty: it has no probability from ${lowerLimit} to ${upperLimit}. Widen the limits.`,
    );
  }
  const inner = onto(from, to);
  const logMass = Math.log(mass);
  return scalarPrior(scalarTransform({ ...compose(prior.transform, inner), lower, upper }), {
    logDensity: (x) => base.logDensity(inner.apply(x)) + inner.logSlope(x) - logMass,
    slope: (x) => base.slope(inner.apply(x)) * inner.slope(x) + inner.logSlopeDerivative(x),
    tail: (x, above) =>
      Math.abs(base.tail(inner.apply(x), isHigh) - (above ? atTo : atFrom)) / mass,
    quantile(probability, above) {
      const [start, end] = above ? [atTo, atFrom] : [atFrom, atTo];
      const y = base.quantile(start + probability * (end - start), isHigh);
      return inner.invert(Math.min(Math.max(y, justAbove(from)), justBelow(to)));
    },
  });
}

/** p ∝ exp(κ cos(2π (θ − mean) / period)). Values lie within half a period of the mean. */
export function vonMises(mean: number, concentration: number, period = 2 * Math.PI): Prior<number> {
  requireFinite(mean, 'the mean');
  if (concentration !== 0) requirePositive(concentration, 'the concentration');
  requirePositive(period, 'the period');
  return {
    transform: angle(mean - period / 2, mean + period / 2),
    coordinates: [circular(concentration)],
  };
}

/** Any direction. `lower` and `upper` are the same one, and samplers pass between them. */
export function uniformAngle(lower = -Math.PI, upper = Math.PI): Prior<number> {
  return { transform: angle(lower, upper), coordinates: [circular(0)] };
}
