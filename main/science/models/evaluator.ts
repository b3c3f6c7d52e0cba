import { InputError } from '../errors.ts';
import { checkModel } from './check.ts';
import type { Model, UvPoints } from './model.ts';
import { slotsOf } from './slots.ts';
import { spread } from './tape/arithmetic.ts';
import { fixed, pullBack, stepsTo } from './tape/term.ts';
import { transformOf } from './transforms.ts';

/** A model at fixed baselines. Neither call allocates. */
export interface Evaluator {
  readonly pointCount: number;
  /** 1 for I alone, or 4 for I, Q, U and V. */
  readonly stokesCount: number;
  /** One more than the highest slot. θ may be longer. */
  readonly parameterCount: number;
  /** @param out [stokes][point][real, imaginary] */
  visibilities(theta: Float64Array, out: Float64Array): void;
  /**
   * Adds ∂L/∂θ to `gradient`. The last forward pass is reused if θ has not changed.
   *
   * @param adjoint ∂L/∂out
   */
  pullback(theta: Float64Array, adjoint: Float64Array, gradient: Float64Array): void;
}

function needLength(name: string, values: ArrayLike<number>, least: number): void {
  if (values.length >= least) return;
  throw new InputError(`Expected ${least} numbers in ${name}, found ${values.length}.`);
}

export function compileModel(model: Model, { u, v }: UvPoints): Evaluator {
  checkModel(model);
  needLength('v', v, u.length);
  needLength('u', u, v.length);
  const pointCount = u.length;
  const uv = { east: fixed(Float64Array.from(u)), north: fixed(Float64Array.from(v)) };
  const stokes = transformOf(model, uv);
  const results = stokes.flatMap(({ re, im }) => [spread(re, pointCount), spread(im, pointCount)]);
  const steps = stepsTo(results);
  const slots = slotsOf(model);
  const parameterCount = (slots.at(-1) ?? -1) + 1;
  const last = new Float64Array(slots.length).fill(NaN);
  const startOf = (result: number): number => 2 * pointCount * (result >> 1) + (result & 1);

  function update(theta: Float64Array): void {
    needLength('θ', theta, parameterCount);
    let isSame = true;
    for (let at = 0; at < slots.length; at++) {
      isSame &&= last[at] === theta[slots[at]];
      last[at] = theta[slots[at]];
    }
    if (!isSame) for (let at = 0; at < steps.length; at++) steps[at].forward(theta);
  }

  return {
    pointCount,
    stokesCount: stokes.length,
    parameterCount,
    visibilities(theta, out) {
      needLength('the visibilities', out, results.length * pointCount);
      update(theta);
      for (let result = 0; result < results.length; result++) {
        const { values } = results[result];
        const start = startOf(result);
        for (let at = 0; at < values.length; at++) out[start + 2 * at] = values[at];
      }
    },
    pullback(theta, adjoint, gradient) {
      needLength('the adjoint', adjoint, results.length * pointCount);
      needLength('the gradient', gradient, parameterCount);
      update(theta);
      for (let result = 0; result < results.length; result++) {
        const { slopes } = results[result];
        const start = startOf(result);
        for (let at = 0; at < slopes.length; at++) slopes[at] += adjoint[start + 2 * at];
      }
      pullBack(steps, gradient);
    },
  };
}
