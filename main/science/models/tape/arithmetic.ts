import {
  clear,
  commonLength,
  fixed,
  lengthOf,
  numberOf,
  operation,
  type Term,
  termOf,
  type Value,
  varies,
} from './term.ts';

/** target += weight · a · b. An array of one number is spread, and a target of one is summed into. */
export function addProduct(
  target: Float64Array,
  a: Float64Array,
  b: Float64Array,
  weight = 1,
): void {
  if (a.length === 1 && b.length !== 1) return addProduct(target, b, a, weight);
  const length = target.length;
  if (length === 1) {
    let total = 0;
    if (b.length === 1) for (let at = 0; at < a.length; at++) total += a[at];
    else for (let at = 0; at < a.length; at++) total += a[at] * b[at];
    target[0] += weight * total * (b.length === 1 ? b[0] : 1);
  } else if (a.length === 1) {
    const product = weight * a[0] * b[0];
    for (let at = 0; at < length; at++) target[at] += product;
  } else if (b.length === 1) {
    const factor = weight * b[0];
    for (let at = 0; at < length; at++) target[at] += factor * a[at];
  } else for (let at = 0; at < length; at++) target[at] += weight * a[at] * b[at];
}

export type Product = [a: Value, b: Value, sign?: 1 | -1];

function accumulate(products: Product[], length: number): Term {
  const left = products.map(([a]) => termOf(a));
  const right = products.map(([, b]) => termOf(b));
  const signs = products.map(([, , sign = 1]) => sign);
  return operation([...left, ...right], { length }, ([{ values, slopes }]) => ({
    forward() {
      clear(values);
      for (let at = 0; at < signs.length; at++) {
        addProduct(values, left[at].values, right[at].values, signs[at]);
      }
    },
    backward() {
      for (let at = 0; at < signs.length; at++) {
        const a = left[at];
        const b = right[at];
        if (a.step) addProduct(a.slopes, slopes, b.values, signs[at]);
        if (b.step) addProduct(b.slopes, slopes, a.values, signs[at]);
      }
    },
  }))[0];
}

/** A fixed term of one number becomes that number, so that zeros and ones can be left out. */
export const simplified = (value: Value): Value =>
  lengthOf(value) === 1 && !varies(value) ? numberOf(value) : value;

/** Σ ± a · b */
export function sumOfProducts(...all: Product[]): Value {
  const products = all.filter(([a, b]) => a !== 0 && b !== 0);
  if (products.length === 0) return 0;
  const [a, b, sign = 1] = products[0];
  if (products.length === 1 && sign === 1 && (a === 1 || b === 1)) return a === 1 ? b : a;
  const length = commonLength(products.flatMap(([first, second]) => [first, second]));
  return simplified(accumulate(products, length));
}

/** Single numbers are multiplied first, then fixed arrays, so that the least is done per call. */
export function times(...factors: Value[]): Value {
  const rank = (value: Value): number => (lengthOf(value) === 1 ? 0 : 2) + Number(varies(value));
  return factors
    .toSorted((a, b) => rank(a) - rank(b))
    .reduce((product, factor) => sumOfProducts([product, factor]));
}

export const plus = (...values: Value[]): Value =>
  sumOfProducts(...values.map((value): Product => [value, 1]));

export const minus = (a: Value, b: Value): Value => sumOfProducts([a, 1], [b, 1, -1]);

export const square = (value: Value): Value => times(value, value);

/** The sum of a term's numbers. */
export const total = (value: Value): Value => {
  const term = termOf(value);
  const one = Float64Array.of(1);
  const [sum] = operation([term], { length: 1 }, ([{ values, slopes }]) => ({
    forward() {
      values[0] = 0;
      addProduct(values, term.values, one);
    },
    backward: () => addProduct(term.slopes, slopes, one),
  }));
  return simplified(sum);
};

/** A value as a term of the given length. */
export function spread(value: Value, length: number): Term {
  if (lengthOf(value) === length) return termOf(value);
  if (varies(value)) return accumulate([[value, 1]], length);
  return fixed(new Float64Array(length).fill(numberOf(value)));
}

/** Every `stride`th number of a term, from `start`. */
export function pick(term: Term, start: number, length = 1, stride = 1): Value {
  const [picked] = operation([term], { length }, ([{ values, slopes }]) => ({
    forward() {
      for (let at = 0; at < length; at++) values[at] = term.values[start + stride * at];
    },
    backward() {
      for (let at = 0; at < length; at++) term.slopes[start + stride * at] += slopes[at];
    },
  }));
  return simplified(picked);
}

export interface Complex {
  re: Value;
  im: Value;
}

export const real = (re: Value): Complex => ({ re, im: 0 });

export const complexTimes = (a: Complex, b: Complex): Complex => ({
  re: sumOfProducts([a.re, b.re], [a.im, b.im, -1]),
  im: sumOfProducts([a.re, b.im], [a.im, b.re]),
});

/** Σ weight · z */
export const weightedSum = (...terms: [weight: Value, z: Complex][]): Complex => ({
  re: sumOfProducts(...terms.map(([weight, z]): Product => [weight, z.re])),
  im: sumOfProducts(...terms.map(([weight, z]): Product => [weight, z.im])),
});
