import { beams } from '../../../native/beams.ts';
import { JONES_LENGTH, ROW_LENGTH } from './jones.ts';

// A far field is a list of complex coefficients Q, as [n from 1][m from −n to n][Q₁, Q₂][real,
// imaginary]. With c = iⁿ e^(imφ) / √(n (n + 1)), negated where m is negative and odd
// (Sokolowski et al. 2017),
//   E_θ = Σ c (Q₂ dP̄/dθ − m Q₁ P̄ / sin θ)
//   E_φ = Σ ic (m Q₂ P̄ / sin θ − Q₁ dP̄/dθ)

/** How many numbers the coefficients up to a degree take. */
export const wavesLength = (degree: number): number => 4 * degree * (degree + 2);

/** Where Q₁ of one wave starts. Q₂ follows it. */
export const waveOffset = (n: number, m: number): number => 4 * (n * n + n + m - 1);

const degreeOf = ({ length }: Float64Array): number => Math.sqrt(length / 4 + 1) - 1;

const POWERS_OF_I = [1, 0, -1, 0];
const TERM_LENGTH = 2 * JONES_LENGTH;

/**
 * Adds one feed's field to the kernel's terms. Derivatives become neighbouring degrees, by
 * sin θ dP̄ₙ/dθ = n εₙ₊₁ P̄ₙ₊₁ − (n + 1) εₙ P̄ₙ₋₁ with εₙ² = (n² − m²) / (4n² − 1), and for m = 0 by
 * dP̄ₙ/dθ = −√(n (n + 1)) P̄ₙ¹. The kernel then needs half as many products.
 */
function addTerms(waves: Float64Array, feed: number, degree: number, terms: Float64Array): void {
  /** Adds weight · i^turns · Q · e^(imφ) to one component at one degree. */
  function add(
    m: number,
    n: number,
    part: number,
    from: number,
    turns: number,
    weight: number,
  ): void {
    const cos = weight * POWERS_OF_I[turns & 3];
    const sin = weight * POWERS_OF_I[(turns + 3) & 3];
    const real = cos * waves[from] - sin * waves[from + 1];
    const imaginary = cos * waves[from + 1] + sin * waves[from];
    const to = TERM_LENGTH * (Math.abs(m) * (degree + 2) + n) + ROW_LENGTH * feed + part;
    terms[to] += real;
    terms[to + 1] += imaginary;
    terms[to + JONES_LENGTH] -= Math.sign(m) * imaginary;
    terms[to + JONES_LENGTH + 1] += Math.sign(m) * real;
  }
  function addDerivative(m: number, n: number, at: number, weight: number): void {
    add(m, at, 0, waveOffset(n, m) + 2, n, weight);
    add(m, at, 2, waveOffset(n, m), n + 1, -weight);
  }
  const epsilon = (m: number, n: number): number => Math.sqrt((n * n - m * m) / (4 * n * n - 1));
  for (let n = 1; n <= degree; n++) {
    addDerivative(0, n, n, -1);
    for (let m = -n; m <= n; m++) {
      if (m === 0) continue;
      const scale = (m < 0 && m % 2 !== 0 ? -1 : 1) / Math.sqrt(n * (n + 1));
      add(m, n, 0, waveOffset(n, m), n, -m * scale);
      add(m, n, 2, waveOffset(n, m) + 2, n + 1, m * scale);
      addDerivative(m, n, n + 1, scale * n * epsilon(m, n + 1));
      addDerivative(m, n, n - 1, -scale * (n + 1) * epsilon(m, n));
    }
  }
}

function termsOf(feeds: Float64Array[], degree: number): Float64Array {
  const terms = new Float64Array((degree + 1) * (degree + 2) * TERM_LENGTH);
  feeds.forEach((waves, feed) => addTerms(waves, feed, degree, terms));
  return terms;
}

/**
 * At the zenith itself, the MWA's own programs take dPₙ/d cos θ from a finite difference of this
 * size. Every beam is normalised by that value, so it is kept, though it is a few parts in a
 * million from the limit.
 */
const ZENITH_DIFFERENCE = 1e-6;

/** Only waves with m = ±1 reach the zenith. */
function wavesAtZenith(waves: Float64Array): Float64Array {
  const scaled = new Float64Array(waves.length);
  for (let n = 1; n <= degreeOf(waves); n++) {
    const factor = 1 - (ZENITH_DIFFERENCE * (n - 1) * (n + 2)) / 8;
    for (let at = waveOffset(n, -1); at < waveOffset(n, 2); at++) scaled[at] = factor * waves[at];
  }
  return scaled;
}

/** Prepares the fields of one or two feeds, of the same degree, to be evaluated as Jones matrices. */
export function farField(
  feeds: Float64Array[],
): (directions: Float64Array, jones?: Float64Array) => Float64Array {
  const degree = degreeOf(feeds[0]);
  const terms = termsOf(feeds, degree);
  let zenithTerms: Float64Array | undefined;
  return (directions, jones = new Float64Array((JONES_LENGTH * directions.length) / 3)) => {
    beams().sumSphericalWaves(terms, degree, directions, jones);
    for (let at = 0; at < directions.length; at += 3) {
      if (directions[at + 2] < 1) continue;
      zenithTerms ??= termsOf(feeds.map(wavesAtZenith), degree);
      const own = jones.subarray((JONES_LENGTH * at) / 3);
      beams().sumSphericalWaves(zenithTerms, degree, directions.subarray(at, at + 3), own);
    }
    return jones;
  };
}
