// Each function has a loop of its own: a shared loop with a callback would box every number.

import { reducedBessel } from '../../numerics/bessel-orders.ts';
import { fillExponentials } from '../../numerics/exponentials.ts';
import { fillCosinesAndSines } from './sines.ts';
import { addProduct, type Complex, simplified, spread, times } from './arithmetic.ts';
import { commonLength, operation, termOf, type Value } from './term.ts';

/** Fills the outputs, and the derivative of each by each input, as [output · inputs + input]. */
type Kernel = (inputs: Float64Array[], outputs: Float64Array[], partials: Float64Array[]) => void;

export function pointwise(values: Value[], count: number, kernel: Kernel): Value[] {
  const length = commonLength(values);
  const inputs = values.map((value) => spread(value, length));
  const partials = Array.from({ length: count * inputs.length }, () => new Float64Array(length));
  return operation(inputs, { count, length }, (outputs) => {
    const [from, to] = [inputs, outputs].map((terms) => terms.map((term) => term.values));
    return {
      forward: () => kernel(from, to, partials),
      backward() {
        for (let at = 0; at < partials.length; at++) {
          const input = inputs[at % inputs.length];
          const output = outputs[Math.floor(at / inputs.length)];
          if (input.step) addProduct(input.slopes, output.slopes, partials[at]);
        }
      },
    };
  }).map(simplified);
}

export function unary(
  kernel: (x: Float64Array, values: Float64Array, derivatives: Float64Array) => void,
): (value: Value) => Value {
  return (value) => pointwise([value], 1, (x, y, partials) => kernel(x[0], y[0], partials[0]))[0];
}

export const exp = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) derivatives[at] = values[at] = Math.exp(x[at]);
});

/** exp(rate · x), for a rate of one number. */
export function scaledExp(rate: Value, x: Value): Value {
  const [factor, input] = [termOf(rate), termOf(x)];
  const { length } = input.values;
  const [result] = operation([factor, input], { length }, ([{ values, slopes }]) => ({
    forward: () => fillExponentials(input.values, factor.values[0], values),
    backward() {
      let sum = 0;
      for (let at = 0; at < length; at++) sum += (slopes[at] *= values[at]) * input.values[at];
      if (factor.step) factor.slopes[0] += sum;
      if (input.step) addProduct(input.slopes, slopes, factor.values);
    },
  }));
  return simplified(result);
}

export const log = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    values[at] = Math.log(x[at]);
    derivatives[at] = 1 / x[at];
  }
});

export const sqrt = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    values[at] = Math.sqrt(x[at]);
    derivatives[at] = 0.5 / values[at];
  }
});

export const reciprocal = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    values[at] = 1 / x[at];
    derivatives[at] = -values[at] * values[at];
  }
});

export const over = (a: Value, b: Value): Value => times(a, reciprocal(b));

export const asinh = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    values[at] = Math.asinh(x[at]);
    derivatives[at] = 1 / Math.sqrt(1 + x[at] * x[at]);
  }
});

/** log(1 + eˣ) */
export const softplus = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    const small = Math.exp(-Math.abs(x[at]));
    values[at] = Math.max(x[at], 0) + Math.log1p(small);
    derivatives[at] = (x[at] > 0 ? 1 : small) / (1 + small);
  }
});

/** max(x, 0) */
export const positivePart = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    values[at] = Math.max(x[at], 0);
    derivatives[at] = x[at] > 0 ? 1 : 0;
  }
});

/** From 0 at x = −1 to 1 at x = 1, with a continuous slope: an edge that a grid can sample. */
export const softStep = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    const t = Math.min(Math.max(x[at], -1), 1);
    values[at] = 0.5 + t - 0.5 * t * Math.abs(t);
    derivatives[at] = 1 - Math.abs(t);
  }
});

/** sin x / x */
export const sinc = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    values[at] = x[at] === 0 ? 1 : Math.sin(x[at]) / x[at];
    derivatives[at] = (-x[at] * ballAt(x[at])) / 3;
  }
});

function ballAt(x: number): number {
  const s = x * x;
  if (s < 0.01) return 1 - (s / 10) * (1 - (s / 28) * (1 - (s / 54) * (1 - s / 88)));
  return (3 * (Math.sin(x) - x * Math.cos(x))) / (s * x);
}

/** 3 (sin x − x cos x) / x³ */
export const ball = unary((x, values, derivatives) => {
  for (let at = 0; at < x.length; at++) {
    const t = x[at];
    const s = t * t;
    values[at] = ballAt(t);
    derivatives[at] =
      s < 0.01
        ? (-t / 5) * (1 - (s / 14) * (1 - (s / 36) * (1 - s / 66)))
        : (3 * (Math.sin(t) / t - values[at])) / t;
  }
});

/** exp(i · phase) */
export function phasor(phase: Value): Complex {
  const input = termOf(phase);
  const x = input.values;
  const [re, im] = operation([input], { count: 2, length: x.length }, ([cosine, sine]) => ({
    forward: () => fillCosinesAndSines(x, cosine.values, sine.values),
    backward() {
      addProduct(input.slopes, cosine.slopes, sine.values, -1);
      addProduct(input.slopes, sine.slopes, cosine.values);
    },
  })).map(simplified);
  return { re, im };
}

/** The position angle of (x, y), from −π to π. */
export const positionAngle = (east: Value, north: Value): Value =>
  pointwise([east, north], 1, (inputs, outputs, partials) => {
    for (let at = 0; at < outputs[0].length; at++) {
      const x = inputs[0][at];
      const y = inputs[1][at];
      const squared = x * x + y * y || Infinity;
      outputs[0][at] = Math.atan2(x, y);
      partials[0][at] = y / squared;
      partials[1][at] = -x / squared;
    }
  })[0];

/** Λₘ = Jₘ(z) / zᵐ for m = 0 … highest, from s = z². dΛₘ/ds = −Λₘ₊₁ / 2. */
export function besselRatios(squared: Value, highest: number): Value[] {
  const input = termOf(squared);
  const length = input.values.length;
  const evaluate = reducedBessel(highest + 1);
  return operation([input], { count: highest + 1, length }, (outputs) => {
    const orders = [...outputs.map((term) => term.values), new Float64Array(length)];
    return {
      forward: () => evaluate(input.values, orders),
      backward() {
        const target = input.slopes;
        for (let order = 0; order <= highest; order++) {
          const slopes = outputs[order].slopes;
          const next = orders[order + 1];
          for (let at = 0; at < length; at++) target[at] -= 0.5 * slopes[at] * next[at];
        }
      },
    };
  }).map(simplified);
}
