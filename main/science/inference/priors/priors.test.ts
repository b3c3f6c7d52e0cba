import { expect, test } from 'vitest';
import { positiveInverse } from '../../numerics/cholesky.ts';
import { seededRandom } from '../../numerics/random.ts';
import { constrainWithJacobian, flatGradient, pack, unpack } from '../../transforms/operations.ts';
import {
  expectGradient,
  logDeterminant,
  numericalJacobian,
} from '../../transforms/testing/differences.ts';
import scipy from '../fixtures/priors.json' with { type: 'json' };
import { posteriorOf } from '../posterior.ts';
import { layOut } from '../prior-layout.ts';
import { markovField } from './markov-field.ts';
import { dirichlet, lkjCholesky, multivariateNormal, uniformDirection } from './multivariate.ts';
import { fixed, priorArray, priorRecord, priorTuple, type Prior } from './prior.ts';
import * as priors from './scalars.ts';

const { normal, truncated, uniform } = priors;

const SCALARS: Record<keyof typeof scipy.scalars, Prior<number>> = {
  normal: normal(3, 0.5),
  uniform: uniform(0, 7),
  logNormal: priors.logNormal(-1, 0.7),
  logUniform: priors.logUniform(0.01, 30),
  exponential: priors.exponential(4),
  gamma: priors.gamma(0.3, 2),
  narrowGamma: priors.gamma(900, 0.01),
  inverseGamma: priors.inverseGamma(3, 2),
  beta: priors.beta(0.5, 4),
  studentT: priors.studentT(3.5, 1, 2),
  cauchy: priors.cauchy(-1, 0.3),
  laplace: priors.laplace(2, 3),
  halfNormal: priors.halfNormal(2),
  truncated: truncated(normal(1, 2), -1, 5),
  truncatedTail: truncated(normal(0, 1), 12, Infinity),
  truncatedAbove: truncated(normal(0, 1), -Infinity, -0.5),
  vonMises: priors.vonMises(3, 2.5),
  narrowVonMises: priors.vonMises(0, 40),
};

const field = (order: 1 | 2) =>
  markovField({
    width: 3,
    height: 4,
    order,
    correlationLength: priors.gamma(3, 1),
    sd: uniform(0, 2),
  });

const EVERYTHING = priorRecord({
  ...SCALARS,
  nested: priorTuple([fixed(2), priorArray(priors.uniformAngle(0, 360), 2), priorRecord({})]),
  shares: dirichlet([0.5, 2, 3]),
  pair: multivariateNormal(
    [1, -2],
    [
      [2, -0.9],
      [-0.9, 0.5],
    ],
  ),
  factor: lkjCholesky(3, 2),
  rough: field(1),
  smooth: field(2),
});

test.each(Object.entries(scipy.scalars))(
  "%s has SciPy's quantiles, probabilities and density",
  (name, rows) => {
    const layout = layOut(SCALARS[name as keyof typeof SCALARS]);
    const theta = new Float64Array(1);
    for (const [probability, value, logDensity] of rows) {
      layout.fromCube(Float64Array.of(probability), theta);
      expect(Math.abs(theta[0] - value)).toBeLessThan(1e-9 * (Math.abs(value) || 1) + 1e-14);
      expect(layout.toCube(Float64Array.of(value))[0] / probability).toBeCloseTo(1, 8);
      expect(layout.logDensity(Float64Array.of(value))).toBeCloseTo(logDensity, 9);
    }
  },
);

test('multivariate densities are those of SciPy, or of their closed forms', () => {
  const at = <Value>(prior: Prior<Value>, value: Value) =>
    layOut(prior).logDensity(pack(prior.transform, value));
  expect(at(dirichlet([0.5, 2, 3, 1.5]), [0.1, 0.2, 0.3, 0.4])).toBeCloseTo(scipy.dirichlet, 12);
  const pair = multivariateNormal(
    [1, -2],
    [
      [2, -0.9],
      [-0.9, 0.5],
    ],
  );
  expect(at(pair, [0.3, -1])).toBeCloseTo(scipy.multivariateNormal, 12);
  expect(at(uniformDirection(3), [0, 0.6, -0.8])).toBeCloseTo(-Math.log(4 * Math.PI), 12);
  // 3 × 3 correlation matrices fill a volume of π²/2, and |∂R/∂L| = L₁₁.
  const factor = [
    [1, 0, 0],
    [0.6, 0.8, 0],
    [2 / 7, -3 / 7, 6 / 7],
  ];
  expect(at(lkjCholesky(3, 1), factor)).toBeCloseTo(Math.log(0.8 / (Math.PI ** 2 / 2)), 12);
  expect(at(uniform(0, 1), 2)).toBe(-Infinity);
});

test('a Markov field has the Gaussian density of its sparse precision', () => {
  const [width, height, length, sd] = [3, 4, 2, 0.7];
  const count = width * height;
  const precision = Array.from({ length: count ** 2 }, (_, at) => {
    const [a, b] = [Math.floor(at / count), at % count];
    const apart =
      Math.abs((a % width) - (b % width)) + Math.abs(Math.floor(a / width) - Math.floor(b / width));
    return [4 + 1 / length ** 2, -1][apart] ?? 0;
  });
  const inverse = positiveInverse(precision, count)!;
  const meanVariance =
    inverse.reduce((sum, value, at) => sum + (at % (count + 1) ? 0 : value), 0) / count;
  const covariance = Array.from({ length: count }, (_, row) =>
    [...inverse.subarray(row * count, (row + 1) * count)].map(
      (value) => (value * sd ** 2) / meanVariance,
    ),
  );
  const layout = layOut(
    markovField({ width, height, correlationLength: fixed(length), sd: fixed(sd) }),
  );
  const theta = layout.draw(seededRandom(1));
  const dense = layOut(multivariateNormal(new Array(count).fill(0), covariance));
  expect(layout.logDensity(theta)).toBeCloseTo(dense.logDensity(theta.subarray(2)), 10);
});

test.each([1, 2] as const)(
  'a Markov field of order %i has the Jacobian of finite differences',
  (order) => {
    const { transform } = field(order);
    const x = new Float64Array(transform.dimension).map(seededRandom(2).normal);
    const at = (point: Float64Array) => constrainWithJacobian(transform, point);
    const jacobian = numericalJacobian((point) => pack(transform, at(point).value), x);
    expect(at(x).logJacobian).toBeCloseTo(logDeterminant(jacobian), 6);
    const level = unpack(transform, new Float64Array(transform.size));
    expectGradient(flatGradient(transform, x, level), (point) => at(point).logJacobian, x);
  },
);

test('a posterior over every kind of prior has the gradient of finite differences', () => {
  const posterior = posteriorOf(layOut(EVERYTHING), (theta, gradient) => {
    theta.forEach((value, k) => gradient && (gradient[k] += Math.cos(value / 9 + k)));
    return theta.reduce((sum, value, k) => sum + 9 * Math.sin(value / 9 + k), 0);
  });
  const x = new Float64Array(posterior.dimension).map(seededRandom(3).normal);
  const gradient = x.slice();
  posterior.evaluate(x, gradient);
  expectGradient(gradient, (point) => posterior.evaluate(point, x.slice()), x);
});

test('the cube maps to values and back, through names and nesting', () => {
  const layout = layOut(EVERYTHING);
  const cube = new Float64Array(layout.dimension).map(seededRandom(4).uniform);
  const theta = new Float64Array(layout.size);
  layout.fromCube(cube, theta);
  layout.toCube(theta).forEach((u, k) => expect(u).toBeCloseTo(cube[k], 9));
  const value = layout.unpack(theta);
  expect(value.nested[1][1]).toBe(theta[layout.offsetOf('nested[1][1]')]);
  expect(value.rough.field[0]).toBe(theta[layout.offsetOf('rough.field')]);
  expect(() => layout.toFlat(layout.pack({ ...value, uniform: 8 }))).toThrow(
    'uniform: expected a number between 0 and 7, found 8.',
  );
});

test('flat densities and their slopes are finite far into the tails', () => {
  for (const [name, { coordinates }] of Object.entries(SCALARS)) {
    const values = [-700, 700].flatMap((x) => [
      coordinates[0].logDensity(x),
      coordinates[0].slope(x),
    ]);
    expect(values.every(Number.isFinite), name).toBe(true);
  }
});

test('an empty or impossible prior is refused with its cause', () => {
  expect(() => uniform(3, 3)).toThrow('The range from 3 to 3 is empty');
  expect(() => truncated(uniform(0, 1), 2, 3)).toThrow('The prior is empty');
  expect(() => truncated(normal(0, 1), 50, 60)).toThrow('The prior is empty');
  expect(() => normal(0, 0)).toThrow('standard deviation to be above 0');
  expect(() => priors.logUniform(0, 1)).toThrow('lower limit to be above 0');
  expect(() =>
    multivariateNormal(
      [0, 0],
      [
        [1, 2],
        [2, 1],
      ],
    ),
  ).toThrow('positive definite');
  expect(() =>
    markovField({ width: 2, height: 2, correlationLength: normal(1, 1), sd: fixed(1) }),
  ).toThrow('must stay above 0');
});
