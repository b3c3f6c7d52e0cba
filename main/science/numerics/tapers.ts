import { TURN } from '../constants.ts';

export const TAPERS = [
  'none',
  'tukey',
  'hann',
  'hamming',
  'blackman',
  'blackman-harris',
  'blackman-harris-7',
] as const;

export type Taper = (typeof TAPERS)[number];

/** The aₖ of Σ (−1)ᵏ aₖ cos(2πk x). Harris (1978), and Albrecht (2001) for the seven terms. */
const COSINE_SUMS: Record<Exclude<Taper, 'tukey'>, number[]> = {
  none: [1],
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  'blackman-harris-7': [
    0.27105140069342, 0.43329793923448, 0.21812299954311, 0.06592544638803, 0.01081174209837,
    0.00077658482522, 0.00001388721735,
  ],
};

/**
 * A taper's height at `fraction`, from 0 to 1 across the band.
 *
 * @param alpha the share of the band that a Tukey window's two cosine edges take
 */
export function taperAt(taper: Taper, fraction: number, alpha = 0.5): number {
  if (taper === 'tukey') {
    const fromEdge = Math.min(fraction, 1 - fraction);
    return 2 * fromEdge >= alpha ? 1 : (1 - Math.cos((TURN * fromEdge) / alpha)) / 2;
  }
  const sum = COSINE_SUMS[taper].reduce(
    (total, a, k) => total + (-1) ** k * a * Math.cos(TURN * k * fraction),
    0,
  );
  return Math.max(0, sum);
}

/** The symmetric window, whose first and last samples lie on the band's ends, as SciPy's do. */
export function taperOf(taper: Taper, length: number, alpha?: number): Float64Array {
  return Float64Array.from({ length }, (_, index) =>
    length === 1 ? 1 : taperAt(taper, index / (length - 1), alpha),
  );
}
