import { JONES_LENGTH } from '../beams/beam.ts';

// A source's coherency is C = ½ [[I + Q, U − iV], [U + iV, I − Q]]. Stokes parameters are
// [source][I, Q, U, V], and matrices [source][2][2][real, imaginary].

/** J C for each source. */
export function multiplyByCoherency(
  jones: Float64Array,
  stokes: Float64Array,
  product: Float64Array,
): void {
  for (let at = 0; at < jones.length; at += 4) {
    const source = 4 * (at >> 3);
    const plus = (stokes[source] + stokes[source + 1]) / 2;
    const minus = (stokes[source] - stokes[source + 1]) / 2;
    const u = stokes[source + 2] / 2;
    const v = stokes[source + 3] / 2;
    product[at] = jones[at] * plus + jones[at + 2] * u - jones[at + 3] * v;
    product[at + 1] = jones[at + 1] * plus + jones[at + 3] * u + jones[at + 2] * v;
    product[at + 2] = jones[at + 2] * minus + jones[at] * u + jones[at + 1] * v;
    product[at + 3] = jones[at + 3] * minus + jones[at + 1] * u - jones[at] * v;
  }
}

/** The real part of one row of a matrix times the conjugate of a row of another. */
function realProduct(a: Float64Array, from: number, b: Float64Array, to: number): number {
  return (
    a[from] * b[to] + a[from + 1] * b[to + 1] + a[from + 2] * b[to + 2] + a[from + 3] * b[to + 3]
  );
}

/**
 * The Hermitian matrix (J C) Jᴴ as real numbers: xx, yy, Re xy and Im xy, or the first `count` of
 * them where the rest are known to repeat xx (1) or to be zero (3).
 *
 * @param weights [source][count]
 */
function hermitianWeights(
  product: Float64Array,
  jones: Float64Array,
  count: number,
  weights: Float64Array,
): void {
  for (let x = 0, to = 0; x < jones.length; x += JONES_LENGTH, to += count) {
    const y = x + 4;
    weights[to] = realProduct(product, x, jones, x);
    if (count === 1) continue;
    weights[to + 1] = realProduct(product, y, jones, y);
    weights[to + 2] = realProduct(product, x, jones, y);
    if (count === 3) continue;
    weights[to + 3] =
      product[x + 1] * jones[y] -
      product[x] * jones[y + 1] +
      product[x + 3] * jones[y + 2] -
      product[x + 2] * jones[y + 3];
  }
}

/** A few sources' J C, which stay in the cache. */
const products = new Float64Array(256 * JONES_LENGTH);

/** J C Jᴴ for each source, as {@link hermitianWeights} gives it. */
export function apparentCoherency(
  jones: Float64Array,
  stokes: Float64Array,
  count: number,
  weights: Float64Array,
): void {
  for (let at = 0; at < jones.length; at += products.length) {
    const [own, source] = [jones.subarray(at, at + products.length), at / JONES_LENGTH];
    multiplyByCoherency(own, stokes.subarray(4 * source), products);
    hermitianWeights(products, own, count, weights.subarray(count * source));
  }
}

/**
 * From the sums of {@link apparentCoherency}'s weights to the 2 × 2 visibility, in place.
 *
 * @param sums [pair][count][real, imaginary], and then [pair][2][2][real, imaginary]
 */
export function expandSums(sums: Float64Array, count: number): void {
  for (let pair = sums.length / JONES_LENGTH - 1; pair >= 0; pair--) {
    const from = 2 * count * pair;
    const yy = count === 1 ? from : from + 2;
    const crossed = count === 1 ? from : from + 4;
    const xxReal = sums[from];
    const xxImaginary = sums[from + 1];
    const yyReal = sums[yy];
    const yyImaginary = sums[yy + 1];
    const evenReal = sums[crossed];
    const evenImaginary = sums[crossed + 1];
    const oddReal = count === 4 ? -sums[from + 7] : 0;
    const oddImaginary = count === 4 ? sums[from + 6] : 0;
    const to = JONES_LENGTH * pair;
    sums[to] = xxReal;
    sums[to + 1] = xxImaginary;
    sums[to + 2] = evenReal + oddReal;
    sums[to + 3] = evenImaginary + oddImaginary;
    sums[to + 4] = evenReal - oddReal;
    sums[to + 5] = evenImaginary - oddImaginary;
    sums[to + 6] = yyReal;
    sums[to + 7] = yyImaginary;
  }
}
