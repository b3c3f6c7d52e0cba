// The Van Vleck correction for Gaussian voltages rounded to the 15 levels −7 … 7.

/** The positive steps of the quantiser. */
const STEPS = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5];
const HIGHEST_LEVEL = 7;

/** Terms kept of the series in ρ²: enough for 1e-9 up to |ρ| = 0.8. */
const TERM_COUNT = 40;
const MOST_ITERATIONS = 30;

/** Below this, nearly every sample is zero and the correction means nothing. */
export const LEAST_DEVIATION = 0.5;

const density = (x: number): number => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

/** P(|z| < x) = 2 φ(x) Σ x²ⁿ⁺¹ / (2n + 1)!! for a standard normal z. */
function chanceWithin(x: number): number {
  if (x > 9) return 1;
  let sum = 0;
  for (let term = x, odd = 3; term > 1e-17 * sum; term *= (x * x) / odd, odd += 2) sum += term;
  return 2 * density(x) * sum;
}

/** Solves σ̂² = 7² − Σₜ 2t P(|v| < t), over the steps t, for the deviation σ before rounding. */
export function trueDeviation(measured: number): number {
  if (!(measured > LEAST_DEVIATION && measured < HIGHEST_LEVEL)) return measured;
  let deviation = measured;
  for (
    let iteration = 0, change = 1;
    iteration < MOST_ITERATIONS && Math.abs(change) > 1e-12;
    iteration++
  ) {
    let [variance, slope] = [HIGHEST_LEVEL ** 2, 0];
    for (const step of STEPS) {
      variance -= 2 * step * chanceWithin(step / deviation);
      slope += 4 * (step / deviation) ** 2 * density(step / deviation);
    }
    change = (measured ** 2 - variance) / slope;
    deviation += change;
  }
  return deviation;
}

/** An input's deviation σ, and Hₘ = Σₜ Heₘ(t/σ) φ(t/σ) / √m! over all 14 steps, for even m. */
export interface Quantised {
  deviation: number;
  terms: Float64Array;
}

export function quantised(deviation: number): Quantised {
  const terms = new Float64Array(TERM_COUNT);
  for (const step of deviation > 0 ? STEPS : []) {
    const x = step / deviation;
    let [before, hermite] = [0, 2 * density(x)];
    for (let order = 0; order < 2 * TERM_COUNT; order++) {
      if (order % 2 === 0) terms[order / 2] += hermite;
      [before, hermite] = [
        hermite,
        (x * hermite - Math.sqrt(order) * before) / Math.sqrt(order + 1),
      ];
    }
  }
  return { deviation, terms };
}

/**
 * The covariance ρσ₁σ₂ before rounding, from the one measured. Price's theorem and Mehler's formula
 * give the measured one as Σₘ Hₘ(σ₁) Hₘ(σ₂) ρᵐ⁺¹ / (m + 1), which Newton's method inverts.
 */
export function trueCovariance(measured: number, one: Quantised, other: Quantised): number {
  const linear = one.terms[0] * other.terms[0];
  if (measured === 0 || !(linear > 0)) return measured;
  let rho = Math.max(-1, Math.min(1, measured / linear));
  for (
    let iteration = 0, change = 1;
    iteration < MOST_ITERATIONS && Math.abs(change) > 1e-6;
    iteration++
  ) {
    let value = 0;
    let slope = 0;
    for (let term = 0, power = 1; term < TERM_COUNT && power > 1e-10; term++, power *= rho * rho) {
      const part = one.terms[term] * other.terms[term] * power;
      value += (part * rho) / (2 * term + 1);
      slope += part;
    }
    change = Math.max(-1, Math.min(1, rho + (measured - value) / slope)) - rho;
    rho += change;
  }
  return rho * one.deviation * other.deviation;
}
