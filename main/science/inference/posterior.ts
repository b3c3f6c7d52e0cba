import type { Transform } from '../transforms/transform.ts';
import type { PriorLayout } from './prior-layout.ts';

/** A density on flat space, which is all that optimisation and NUTS need. */
export interface LogDensity {
  readonly dimension: number;
  /** The coordinates that have a period of 2π. */
  readonly periodic?: readonly number[];
  /** Returns the log density, and sets its gradient. */
  evaluate(x: Float64Array, gradient: Float64Array): number;
}

/** A function of θ. It adds its derivatives to `gradient`, if that is given, which starts at zero. */
export type LogLikelihood = (theta: Float64Array, gradient?: Float64Array) => number;

export interface Posterior<Value = unknown> extends LogDensity {
  readonly prior: PriorLayout<Value>;
  readonly logLikelihood: LogLikelihood;
}

/** Where the likelihood is NaN, the posterior is zero. */
export function posteriorOf<Value>(
  prior: PriorLayout<Value>,
  logLikelihood: LogLikelihood,
): Posterior<Value> {
  const theta = new Float64Array(prior.size);
  const thetaGradient = new Float64Array(prior.size);
  return {
    prior,
    logLikelihood,
    dimension: prior.dimension,
    periodic: prior.periodic,
    evaluate(x, gradient) {
      const value = prior.fromFlat(x, theta) + logLikelihood(theta, thetaGradient.fill(0));
      prior.pullBack(x, theta, thetaGradient, gradient);
      return Number.isNaN(value) ? -Infinity : value;
    },
  };
}

/** A density of constrained values, moved to flat space with the transform's Jacobian. */
export function transformedDensity(transform: Transform, logDensity: LogLikelihood): LogDensity {
  const theta = new Float64Array(transform.size);
  const thetaGradient = new Float64Array(transform.size);
  const work = { x: theta, theta, thetaGradient, xGradient: theta, jacobianWeight: 1 };
  return {
    dimension: transform.dimension,
    periodic: transform.periodic,
    evaluate(x, gradient) {
      Object.assign(work, { x, xGradient: gradient });
      const value = transform.forward(work, 0, 0) + logDensity(theta, thetaGradient.fill(0));
      transform.pullBack(work, 0, 0);
      return Number.isNaN(value) ? -Infinity : value;
    },
  };
}
