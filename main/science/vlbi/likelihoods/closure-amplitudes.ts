import { fillExponentials } from '../../numerics/exponentials.ts';
import type { Closure } from '../closures.ts';
import type { BlockPrecision } from './block-precision.ts';
import { type DataProduct, LEAST_POWER } from './product.ts';

/** Sets each baseline's sum of the closures that it is a leg of, with its signs: Dᵀ values. */
function shareOut(legs: Int32Array, values: Float64Array, sums: Float64Array): void {
  sums.fill(0);
  for (let index = 0, at = 0; index < values.length; index++, at += 4) {
    const value = values[index];
    sums[legs[at]] += value;
    sums[legs[at + 1]] -= value;
    sums[legs[at + 2]] += value;
    sums[legs[at + 3]] -= value;
  }
}

/** The model's log closure amplitudes less those measured, from its |V|². */
function setResiduals(
  legs: Int32Array,
  powers: Float64Array,
  measured: Float64Array,
  residuals: Float64Array,
): void {
  for (let index = 0, at = 0; index < measured.length; index++, at += 4) {
    const first = powers[legs[at]] / powers[legs[at + 1]];
    const second = powers[legs[at + 2]] / powers[legs[at + 3]];
    const ratio = first * second;
    // One logarithm serves, unless the product has left the range of a double.
    const isInRange = ratio > 1e-300 && ratio < 1e300;
    const logRatio = isInRange ? Math.log(ratio) : Math.log(first) + Math.log(second);
    residuals[index] = logRatio / 2 - measured[index];
  }
}

/**
 * χ² = Σ (eʳ − 1)² / (σ/|V|)² over baselines, where r = Σ Dᵀ C⁻¹ Δ is the log of the model's amplitude
 * over the measured one once the stations' best gains are taken out. For small r that is Δᵀ C⁻¹ Δ,
 * but noise is Gaussian in the amplitude, and taking it to be so in the logarithm biases a fit
 * towards weak baselines that came out strong. Beyond r = 1 the tangent stands for eʳ, which keeps
 * a model far from the data within an optimiser's reach.
 *
 * @param variances Σ: each measurement's (σ/|V|)²
 */
export function logAmplitudeChiSquared(
  closures: Closure[],
  precision: BlockPrecision,
  variances: Float64Array,
): DataProduct['chiSquared'] {
  const everyLeg = closures.flatMap((closure) => closure.legs);
  const places = new Map([...new Set(everyLeg)].map((row, place) => [row, place]));
  const rows = Int32Array.from(places.keys());
  const legs = Int32Array.from(everyLeg, (row) => places.get(row) ?? 0);
  const weights = Float64Array.from(rows, (row) => 1 / variances[row]);
  const measured = Float64Array.from(closures, ({ value }) => value);
  const [residuals, pulls] = [0, 1].map(() => new Float64Array(measured.length));
  const [powers, logRatios, ratios, slopes] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
  return (visibilities, gradient) => {
    for (let at = 0; at < rows.length; at++) {
      const x = visibilities[2 * rows[at]];
      const y = visibilities[2 * rows[at] + 1];
      powers[at] = x * x + y * y + LEAST_POWER;
    }
    setResiduals(legs, powers, measured, residuals);
    precision.apply(residuals, pulls);
    shareOut(legs, pulls, logRatios);
    for (let at = 0; at < rows.length; at++) logRatios[at] *= variances[rows[at]];
    fillExponentials(logRatios, 1, ratios);
    let sum = 0;
    for (let at = 0; at < rows.length; at++) {
      const isFar = logRatios[at] > 1;
      const excess = (isFar ? Math.E * logRatios[at] : ratios[at]) - 1;
      sum += weights[at] * excess * excess;
      slopes[at] = excess * (isFar ? Math.E : ratios[at]);
    }
    for (let index = 0, at = 0; index < residuals.length; index++, at += 4) {
      residuals[index] =
        slopes[legs[at]] - slopes[legs[at + 1]] + slopes[legs[at + 2]] - slopes[legs[at + 3]];
    }
    precision.apply(residuals, pulls);
    shareOut(legs, pulls, slopes);
    for (let at = 0; at < rows.length; at++) {
      const place = 2 * rows[at];
      const pull = slopes[at] / powers[at];
      gradient[place] -= pull * visibilities[place];
      gradient[place + 1] -= pull * visibilities[place + 1];
    }
    return sum;
  };
}
