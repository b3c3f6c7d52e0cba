import { type LogDensity, type LogLikelihood, posteriorOf } from '../../inference/posterior.ts';
import type { PriorLayout } from '../../inference/prior-layout.ts';
import type { Corruption } from '../instrument/instrument.ts';
import type { ForwardModel } from './forward-model.ts';

/** A posterior in flat coordinates that suit NUTS. Its value at a θ is that of the usual ones. */
export interface SamplingSpace {
  density: LogDensity;
  pointAt(theta: Float64Array): Float64Array;
  thetaAt(point: Float64Array): Float64Array;
}

/** The usual flat coordinates. */
export function flatSpace(prior: PriorLayout, density: LogDensity): SamplingSpace {
  return {
    density,
    pointAt: prior.toFlat,
    thetaAt(point) {
      const theta = new Float64Array(prior.size);
      prior.fromFlat(point, theta);
      return theta;
    },
  };
}

/** Counts gains from their self-calibrated values. It is undefined if the instrument has none such. */
export function selfCalibratedSpace(
  prior: PriorLayout,
  instrument: Corruption,
  forwardOf: (instrument: Corruption) => ForwardModel,
  likelihoodOf: (forward: ForwardModel) => LogLikelihood,
): SamplingSpace | undefined {
  const shifts = instrument.shifts?.() ?? [];
  if (shifts.length === 0) return undefined;
  const [offsets, shifted] = [0, 1].map(() => new Float64Array(prior.size));
  let logPrior = 0;
  const forward = forwardOf({
    apply(theta, ideal, observed) {
      shifted.set(theta);
      logPrior = 0;
      for (const shift of shifts) logPrior += shift.apply(shifted, ideal);
      instrument.apply(shifted, ideal, observed);
    },
    pullBack(ideal, gradient, idealGradient, thetaGradient) {
      instrument.pullBack(ideal, gradient, idealGradient, thetaGradient);
      for (const shift of shifts) shift.pullBack(ideal, idealGradient, thetaGradient);
    },
  });
  const likelihood = likelihoodOf(forward);
  return {
    density: posteriorOf(prior, (theta, gradient) => likelihood(theta, gradient) + logPrior),
    pointAt(theta) {
      forward.update(theta);
      offsets.set(theta);
      for (const shift of shifts) shift.undo(offsets, forward.ideal);
      return prior.toFlat(offsets);
    },
    thetaAt(point) {
      prior.fromFlat(point, offsets);
      forward.update(offsets);
      return shifted.slice();
    },
  };
}
