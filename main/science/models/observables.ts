// One-off evaluations. θ is needed if the model has slots. Complex arrays are [point][real, imaginary].

import { InputError } from '../errors.ts';
import { compileModel } from './evaluator.ts';
import { extentOf } from './extent.ts';
import type { Model, UvPoints } from './model.ts';
import { settled } from './slots.ts';

type Theta = ArrayLike<number>;
type Triangle = readonly [UvPoints, UvPoints, UvPoints];
type Quadrangle = readonly [UvPoints, UvPoints, UvPoints, UvPoints];

/** I, Q, U and V. The last three are zero if the model is unpolarized. */
export function stokesVisibilities(model: Model, points: UvPoints, theta?: Theta): Float64Array[] {
  const length = 2 * points.u.length;
  const all = new Float64Array(4 * length);
  compileModel(model, points).visibilities(Float64Array.from(theta ?? []), all);
  return [0, 1, 2, 3].map((stokes) => all.slice(stokes * length, (stokes + 1) * length));
}

/** Of Stokes I. */
export const visibilities = (model: Model, points: UvPoints, theta?: Theta): Float64Array =>
  stokesVisibilities(model, points, theta)[0];

export const modelFlux = (model: Model, theta?: Theta): number =>
  visibilities(model, { u: [0], v: [0] }, theta)[0];

/** The radius that holds nearly all of the model. */
export const radialExtent = (model: Model, theta?: Theta): number =>
  extentOf(settled(model, theta));

const eachPoint = (values: Float64Array, use: (re: number, im: number) => number): Float64Array =>
  new Float64Array(values.length / 2).map((_, at) => use(values[2 * at], values[2 * at + 1]));

const phasesOf = (values: Float64Array): Float64Array =>
  eachPoint(values, (re, im) => Math.atan2(im, re));

function product(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((_, at) =>
    at % 2 === 0 ? a[at] * b[at] - a[at + 1] * b[at + 1] : a[at - 1] * b[at] + a[at] * b[at - 1],
  );
}

function quotient(a: Float64Array, b: Float64Array): Float64Array {
  const norms = eachPoint(b, (re, im) => re * re + im * im);
  return product(
    a,
    b.map((value, at) => (at % 2 === 0 ? value : -value) / norms[at >> 1]),
  );
}

/** a + sign · b, and a + sign · i b */
const plus = (a: Float64Array, b: Float64Array, sign: number): Float64Array =>
  a.map((value, at) => value + sign * b[at]);
const plusTurned = (a: Float64Array, b: Float64Array, sign: number): Float64Array =>
  a.map((value, at) => value + sign * (at % 2 === 0 ? -b[at + 1] : b[at - 1]));

export const amplitudes = (model: Model, points: UvPoints, theta?: Theta): Float64Array =>
  eachPoint(visibilities(model, points, theta), Math.hypot);

function checkLegs(legs: readonly UvPoints[], count: number): void {
  const lengths = legs.map(({ u }) => u.length);
  if (legs.length === count && lengths.every((length) => length === lengths[0])) return;
  throw new InputError(
    `Expected ${count} legs of one length, found lengths ${lengths.join(', ')}.`,
  );
}

/** V₁ V₂ V₃, on baselines that go round the triangle. */
export function bispectra(model: Model, legs: Triangle, theta?: Theta): Float64Array {
  checkLegs(legs, 3);
  return legs.map((leg) => visibilities(model, leg, theta)).reduce(product);
}

export const closurePhases = (model: Model, legs: Triangle, theta?: Theta): Float64Array =>
  phasesOf(bispectra(model, legs, theta));

/** ln |V₁ V₂ / V₃ V₄| */
export function logClosureAmplitudes(model: Model, legs: Quadrangle, theta?: Theta): Float64Array {
  checkLegs(legs, 4);
  const [a, b, c, d] = legs.map((leg) => amplitudes(model, leg, theta));
  return a.map((value, at) => Math.log(value / c[at]) + Math.log(b[at] / d[at]));
}

/** RR = I + V, RL = Q + iU, LR, LL; or, with x to the north, XX = I + Q, XY = U + iV, YX, YY. */
export function coherencies(
  model: Model,
  points: UvPoints,
  basis: 'circular' | 'linear',
  theta?: Theta,
): Float64Array[] {
  const [i, q, u, v] = stokesVisibilities(model, points, theta);
  const [difference, real, imaginary] = basis === 'circular' ? [v, q, u] : [q, u, v];
  return [
    plus(i, difference, 1),
    plusTurned(real, imaginary, 1),
    plusTurned(real, imaginary, -1),
    plus(i, difference, -1),
  ];
}

/** m̆ = (Q + iU) / I, which is complex. */
export function fractionalPolarization(
  model: Model,
  points: UvPoints,
  theta?: Theta,
): Float64Array {
  const [i, q, u] = stokesVisibilities(model, points, theta);
  return quotient(plusTurned(q, u, 1), i);
}

/** Half the phase of m̆, so that a source of one polarization has its EVPA on every baseline. */
export const visibilityEvpa = (model: Model, points: UvPoints, theta?: Theta): Float64Array =>
  phasesOf(fractionalPolarization(model, points, theta)).map((phase) => phase / 2);
