/** Dual averaging of the log step size (Hoffman & Gelman 2014, section 3.2, with their constants). */
export interface StepTuning {
  count: number;
  centre: number;
  meanShortfall: number;
  meanLogStep: number;
}

export function startTuning(stepSize: number): StepTuning {
  const logStep = Math.log(stepSize);
  return { count: 0, centre: logStep + Math.LN10, meanShortfall: 0, meanLogStep: logStep };
}

/** Returns the step size to try next, given how far the acceptance fell short of its target. */
export function tuneStep(tuning: StepTuning, shortfall: number): number {
  const count = ++tuning.count;
  tuning.meanShortfall += (shortfall - tuning.meanShortfall) / (count + 10);
  const logStep = tuning.centre - (Math.sqrt(count) * tuning.meanShortfall) / 0.05;
  tuning.meanLogStep += (logStep - tuning.meanLogStep) * count ** -0.75;
  return Math.exp(logStep);
}
