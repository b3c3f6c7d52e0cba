/** Either side of this, both expansions are good to 1e-11. */
const CROSSOVER = 12;

/** Σ (−x²/4)ᵏ / (k! (k + 1)!) */
function powerSeries(x: number): number {
  const ratio = (-x * x) / 4;
  let sum = 1;
  for (let k = 1, term = 1; Math.abs(term) > 1e-16; k++) {
    term *= ratio / (k * (k + 1));
    sum += term;
  }
  return sum;
}

/** Hankel's expansion of J₁ (Abramowitz and Stegun 9.2.5), cut off before its terms grow. */
function hankelJ1(x: number): number {
  let p = 1;
  let q = 0;
  for (let k = 1, term = 1; k < 2 * CROSSOVER && Math.abs(term) > 1e-14; k += 2) {
    term *= (4 - (2 * k - 1) ** 2) / (8 * k * x);
    q += term;
    term *= ((2 * k + 1) ** 2 - 4) / (8 * (k + 1) * x);
    p += term;
  }
  const phase = x - 0.75 * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (p * Math.cos(phase) - q * Math.sin(phase));
}

/** 2 J₁(x) / x for x ≥ 0: the far field of an evenly lit disc. */
export function jinc(x: number): number {
  return x < CROSSOVER ? powerSeries(x) : (2 * hankelJ1(x)) / x;
}
