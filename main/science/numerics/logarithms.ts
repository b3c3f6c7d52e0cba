/** log(1 + eˣ), without overflow or loss of digits. */
export function logOnePlusExp(x: number): number {
  return x > 0 ? x + Math.log1p(Math.exp(-x)) : Math.log1p(Math.exp(x));
}

/** log(eᵃ + eᵇ). */
export function logAddExp(a: number, b: number): number {
  return a === -Infinity ? b : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** σ(x) = 1 / (1 + e⁻ˣ). */
export function sigmoid(x: number): number {
  const small = Math.exp(-Math.abs(x));
  return (x > 0 ? 1 : small) / (1 + small);
}

/** log σ′(x) = log σ(x) + log σ(−x). */
export function logSigmoidSlope(x: number): number {
  return -Math.abs(x) - 2 * Math.log1p(Math.exp(-Math.abs(x)));
}
