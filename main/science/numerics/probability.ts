/** The special functions of probability. Equations are numbered as in the NIST DLMF. */

export const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];

/** log Γ(x) for x > 0: Stirling's series (5.11.1), once the recurrence has raised x to 12. */
export function logGamma(x: number): number {
  let product = 1;
  let z = x;
  for (; z < 12; z++) product *= z;
  const series = STIRLING.reduce((sum, term) => sum / (z * z) + term, 0) / z;
  return (z - 0.5) * Math.log(z) - z + LOG_ROOT_TWO_PI + series - Math.log(product);
}

export function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** b₀ + a₁/(b₁ + a₂/(b₂ + …)), by Lentz's method. */
function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  const tiny = 1e-300;
  let value = b(0) || tiny;
  let upper = value;
  let lower = 0;
  for (let n = 1; n < 100_000; n++) {
    lower = 1 / (b(n) + a(n) * lower || tiny);
    upper = b(n) + a(n) / upper || tiny;
    value *= upper * lower;
    if (!(Math.abs(upper * lower - 1) > 2 * Number.EPSILON)) break;
  }
  return value;
}

/**
 * The regularised incomplete gamma function P(a, x), or Q = 1 − P if `upper` (8.7.1, 8.9.2).
 * It takes log x, which a small shape needs beyond the range of x itself.
 */
export function gammaTail(a: number, logX: number, upper: boolean): number {
  const x = Math.exp(logX);
  if (x === Infinity) return upper ? 0 : 1;
  const front = Math.exp(a * logX - x - logGamma(a));
  if (x < a + 1) {
    let sum = 0;
    for (let n = 1, term = 1 / a; term > sum * Number.EPSILON; term *= x / (a + n++)) sum += term;
    return upper ? 1 - front * sum : front * sum;
  }
  const fraction = continuedFraction(
    (n) => n * (a - n),
    (n) => x + 2 * n + 1 - a,
  );
  return upper ? front / fraction : 1 - front / fraction;
}

/** The regularised incomplete beta function Iₓ(a, b), from log x and log(1 − x) (8.17.22). */
export function betaTail(a: number, b: number, logX: number, logRest: number): number {
  const front = Math.exp(a * logX + b * logRest - logBeta(a, b));
  const x = Math.exp(logX);
  if (x < (a + 1) / (a + b + 2)) return front / betaFraction(a, b, x);
  return 1 - front / betaFraction(b, a, Math.exp(logRest));
}

function betaFraction(a: number, b: number, x: number): number {
  const numerator = (n: number): number => {
    const m = n >> 1;
    return (x * (n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + n - 1) * (a + n));
  };
  return a * continuedFraction(numerator, () => 1);
}

/** Φ(z), to full relative precision in the lower tail. */
export function normalCdf(z: number): number {
  const beyond = gammaTail(0.5, Math.log((z * z) / 2), true) / 2;
  return z < 0 ? beyond : 1 - beyond;
}

/** Φ⁻¹(p): Abramowitz & Stegun 26.2.23, then two of Halley's steps. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0) return -Infinity;
  const t = Math.sqrt(-2 * Math.log(p));
  const numerator = 2.515517 + t * (0.802853 + t * 0.010328);
  let z = numerator / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
  for (let step = 0; step < 2; step++) {
    const excess = (normalCdf(z) - p) / Math.exp((-z * z) / 2 - LOG_ROOT_TWO_PI);
    z -= excess / (1 + (z * excess) / 2);
  }
  return z;
}
