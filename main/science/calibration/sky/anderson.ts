import { choleskySolve } from '../../numerics/cholesky-solve.ts';
import { choleskyFactor } from '../../numerics/cholesky.ts';

const DEPTH = 8;
const RIDGE = 1e-10;

export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) result[at] = a[at] - b[at];
  return result;
}

/** ‖b − a‖ / ‖b‖ */
export function relativeChange(a: Float64Array, b: Float64Array): number {
  const change = difference(b, a);
  return Math.sqrt(inner(change, change) / inner(b, b));
}

/**
 * Anderson's acceleration of x ← f(x). Given each x and its f(x), it gives the next x: the mixture
 * of recent results whose residuals f(x) − x most nearly cancel.
 */
export function andersonMixer(): (x: Float64Array, result: Float64Array) => Float64Array {
  const past: { result: Float64Array; residual: Float64Array; products: number[] }[] = [];
  let last: { result: Float64Array; residual: Float64Array } | undefined;
  return (x, result) => {
    const residual = difference(result, x);
    if (last) {
      if (past.length === DEPTH) past.shift();
      const change = difference(residual, last.residual);
      const products = [
        ...past.map((older) => inner(older.residual, change)),
        (1 + RIDGE) * inner(change, change),
      ];
      past.push({ result: difference(result, last.result), residual: change, products });
    }
    last = { result, residual };
    const gram = new Float64Array(past.length ** 2);
    past.forEach(({ products }, row) => gram.set(products.slice(-row - 1), row * past.length));
    const factor = choleskyFactor(gram, past.length);
    const next = result.slice();
    if (!factor) return next;
    const shares = choleskySolve(
      factor,
      Float64Array.from(past, (step) => inner(step.residual, residual)),
    );
    past.forEach((step, place) => {
      for (let at = 0; at < next.length; at++) next[at] -= shares[place] * step.result[at];
    });
    return next;
  };
}
