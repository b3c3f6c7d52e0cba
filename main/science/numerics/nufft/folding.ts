// The last two terms of the Jacobi–Anger expansion need no transforms of their own. Over a bounded
// range of z, Jₖ(z) is close to a sum of the lower Jⱼ(z) of its parity, so a share of Tₖ(t) can join
// each of their Tⱼ(t). That leaves about 2¹⁻ᵏ of the error of dropping the term.
import { solveComplex } from '../complex-solve.ts';
import { neumannFactor, truncationError } from './expansion.ts';

export const FOLDED_TERMS = 2;

export interface Folding {
  /** For each order that is kept: the order that joins it, and its share. */
  folds: [order: number, share: number][];
  /** The most by which exp(izt) is missed. */
  error: number;
}

/** The residual is smooth, and its peaks are within this margin of those at so many places. */
const PROBES = 48;
const MARGIN = 1.1;

/** Beyond this z the series loses digits, and there are too many terms for two to matter. */
export const LARGEST_FOLDED = 6;

/** Jₖ(z) = Σ (−1)ᵐ (z/2)²ᵐ⁺ᵏ / m! (m + k)! */
function besselSeries(order: number, z: number): number {
  let term = 1;
  for (let k = 1; k <= order; k++) term *= z / (2 * k);
  let sum = term;
  for (let m = 1; Math.abs(term) > 1e-17 * Math.abs(sum); m++) {
    term *= (-z * z) / (4 * m * (m + order));
    sum += term;
  }
  return sum;
}

/** Jₖ ≈ Σ aⱼ Jⱼ, exactly so at the roots of Tₖ(z / largest). */
function fitLower(order: number, largest: number): { shares: number[]; residual: number } {
  const lower = Array.from({ length: order >> 1 }, (_, at) => 2 * at + (order % 2));
  const roots = lower.map((_, at) => largest * Math.cos((Math.PI * (at + 0.5)) / order));
  const solved = solveComplex(
    Float64Array.from(roots.flatMap((z) => lower.flatMap((own) => [besselSeries(own, z), 0]))),
    Float64Array.from(roots.flatMap((z) => [besselSeries(order, z), 0])),
  );
  const shares = lower.map((_, at) => solved[2 * at]);
  let residual = 0;
  for (let probe = 0; probe <= PROBES; probe++) {
    const z = largest * Math.cos((Math.PI / 2) * (probe / PROBES));
    const fitted = lower.reduce((sum, own, at) => sum + shares[at] * besselSeries(own, z), 0);
    residual = Math.max(residual, Math.abs(besselSeries(order, z) - fitted));
  }
  return { shares, residual };
}

/** Keeps `terms`, which must be more than `largest`, and folds the next two into them. */
export function foldingOf(terms: number, largest: number): Folding {
  const fits = [terms, terms + 1].map((order) => fitLower(order, largest));
  const folds = Array.from({ length: terms }, (_, kept): [number, number] => {
    const step = (terms + kept) % 2;
    const sign = (terms + step - kept) % 4 === 0 ? 1 : -1;
    return [terms + step, (2 * sign * fits[step].shares[kept >> 1]) / neumannFactor(kept)];
  });
  const left = 2 * MARGIN * (fits[0].residual + fits[1].residual);
  return { folds, error: left + truncationError(terms + FOLDED_TERMS, largest) };
}
