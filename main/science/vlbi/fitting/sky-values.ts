import type { SkyParameters } from './parameters.ts';

/** The numbers that the sky model reads: θ in radians and Jy, with fields made into pixels. */
export interface SkyValues {
  readonly values: Float64Array;
  /** Sets `values`, and tells whether each lies where its part has a meaning. */
  update(theta: Float64Array): boolean;
  /** Adds to `thetaGradient`, given the gradient by the values, which it changes. */
  pullBack(gradient: Float64Array, thetaGradient: Float64Array): void;
}

/** pᵢ = exp(δᵢ + mᵢ) / Σ exp(δ + m), in place. */
function softmax(values: Float64Array, slot: number, logMean: Float64Array): void {
  const end = slot + logMean.length;
  let peak = -Infinity;
  for (let at = slot; at < end; at++) peak = Math.max(peak, (values[at] += logMean[at - slot]));
  let sum = 0;
  for (let at = slot; at < end; at++) sum += values[at] = Math.exp(values[at] - peak);
  for (let at = slot; at < end; at++) values[at] /= sum;
}

export function skyValuesOf(
  { scales, fluctuations }: SkyParameters,
  domains: Map<number, [number, number]>,
): SkyValues {
  const values = new Float64Array(scales.length);
  const [least, most] = [-Infinity, Infinity].map((limit, side) =>
    values.map((_, slot) => domains.get(slot)?.[side] ?? limit),
  );
  return {
    values,
    update(theta) {
      for (let at = 0; at < values.length; at++) values[at] = scales[at] * theta[at];
      for (const { slot, logMean } of fluctuations) softmax(values, slot, logMean);
      for (let at = 0; at < values.length; at++) {
        if (!(values[at] >= least[at] && values[at] <= most[at])) return false;
      }
      return true;
    },
    pullBack(gradient, thetaGradient) {
      for (const { slot, logMean } of fluctuations) {
        const end = slot + logMean.length;
        let mean = 0;
        for (let at = slot; at < end; at++) mean += values[at] * gradient[at];
        for (let at = slot; at < end; at++) gradient[at] = values[at] * (gradient[at] - mean);
      }
      for (let at = 0; at < values.length; at++) thetaGradient[at] += scales[at] * gradient[at];
    },
  };
}
