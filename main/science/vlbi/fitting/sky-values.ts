import type { Fluctuations, SkyParameters } from './parameters.ts';

/** The numbers that the sky model reads: θ in radians and Jy, with fields made into pixels. */
export interface SkyValues {
  readonly values: Float64Array;
  /** Sets `values`. Returns the log likelihood of any centroids, or −∞ where a part has no meaning. */
  update(theta: Float64Array): number;
  /** Adds to `thetaGradient` that of `update`, and that of a `gradient` by the values, which it changes. */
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

interface Anchor {
  slot: number;
  /** Each pixel's distance from the middle along one axis, in standard deviations. */
  levers: Float64Array;
}

function anchorsOf({ slot, logMean, columns, centroidSd }: Fluctuations): Anchor[] {
  if (centroidSd === undefined) return [];
  const rows = logMean.length / columns;
  return [
    logMean.map((_, at) => ((at % columns) - (columns - 1) / 2) / centroidSd),
    logMean.map((_, at) => (Math.floor(at / columns) - (rows - 1) / 2) / centroidSd),
  ].map((levers) => ({ slot, levers }));
}

function offsetOf({ slot, levers }: Anchor, values: Float64Array): number {
  let offset = 0;
  for (let at = 0; at < levers.length; at++) offset += levers[at] * values[slot + at];
  return offset;
}

export function skyValuesOf(
  { scales, fluctuations }: SkyParameters,
  domains: Map<number, [number, number]>,
): SkyValues {
  const values = new Float64Array(scales.length);
  const [least, most] = [-Infinity, Infinity].map((limit, side) =>
    values.map((_, slot) => domains.get(slot)?.[side] ?? limit),
  );
  const anchors = fluctuations.flatMap(anchorsOf);
  return {
    values,
    update(theta) {
      for (let at = 0; at < values.length; at++) values[at] = scales[at] * theta[at];
      for (const { slot, logMean } of fluctuations) softmax(values, slot, logMean);
      for (let at = 0; at < values.length; at++) {
        if (!(values[at] >= least[at] && values[at] <= most[at])) return -Infinity;
      }
      let sum = 0;
      for (const anchor of anchors) sum -= offsetOf(anchor, values) ** 2 / 2;
      return sum;
    },
    pullBack(gradient, thetaGradient) {
      for (const anchor of anchors) {
        const { slot, levers } = anchor;
        const offset = offsetOf(anchor, values);
        for (let at = 0; at < levers.length; at++) gradient[slot + at] -= offset * levers[at];
      }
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
