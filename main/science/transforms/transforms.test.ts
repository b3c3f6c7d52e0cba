import fc from 'fast-check';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { seededRandom } from '../numerics/random.ts';
import { arrayOf, constant, converted, elementwise, recordOf, tupleOf } from './aggregates.ts';
import { correlationCholesky, correlationMatrix, lowerTriangular } from './matrices.ts';
import {
  constrain,
  constrainWithJacobian,
  flatGradient,
  inDomain,
  namesOf,
  pack,
  randomValue,
  unconstrain,
  unpack,
} from './operations.ts';
import {
  angle,
  compose,
  exp,
  interval,
  logistic,
  negation,
  real,
  scale,
  shift,
  softplus,
} from './scalars.ts';
import { expectGradient, logDeterminant, numericalJacobian } from './testing/differences.ts';
import type { Transform } from './transform.ts';
import { ordered, simplex, unitVector } from './vectors.ts';

const belowDiagonal = (order: number) => (at: number) => at % order < Math.floor(at / order);

/** Each with the numbers of θ that its Jacobian is taken on, where those are not all. */
const CASES: [string, Transform, ((at: number) => boolean)?][] = [
  ['the line', real],
  ['above a limit', interval(2, Infinity)],
  ['below a limit', interval(-Infinity, -3)],
  ['an interval', interval(-1, 4)],
  ['softplus', softplus],
  ['a composition', compose(shift(5), negation, scale(3), exp, logistic, scale(0.5))],
  ['an angle', angle(0, 360)],
  ['elementwise stages', elementwise(2, exp, [shift(1), shift(-1)], [scale(0.5), logistic])],
  ['a simplex', simplex(5), (at) => at < 4],
  ['an ordered vector', ordered(4)],
  ['an ordered vector in an interval', ordered(4, interval(0, 1))],
  ['an ordered vector under a falling map', ordered(3, compose(negation, exp))],
  ['a correlation factor', correlationCholesky(4), belowDiagonal(4)],
  ['a correlation matrix', correlationMatrix(4), belowDiagonal(4)],
  ['loadings', lowerTriangular(3, 2)],
  [
    'nested aggregates',
    recordOf({
      a: tupleOf([arrayOf(exp, 2), arrayOf(exp, 2), tupleOf([])]),
      b: recordOf({ none: arrayOf(real, 0), c: constant(3), d: arrayOf(arrayOf(logistic, 2), 2) }),
    }),
  ],
];

const points = (dimension: number, reach: number) =>
  fc
    .array(fc.integer({ min: -1000, max: 1000 }), { minLength: dimension, maxLength: dimension })
    .map((steps) => Float64Array.from(steps, (step) => (step * reach) / 1000));

const thetaAt = (transform: Transform, x: Float64Array) => pack(transform, constrain(transform, x));

function expectPullBack(transform: Transform, x: Float64Array) {
  const weights = Float64Array.from({ length: transform.size }, (_, k) => Math.sin(3 * k + 1));
  const f = (point: Float64Array) =>
    thetaAt(transform, point).reduce((sum, value, k) => sum + weights[k] * value, 0);
  const slopes = unpack(transform, weights);
  expectGradient(flatGradient(transform, x, slopes, { jacobian: false }), f, x);
  const total = (point: Float64Array) =>
    f(point) + constrainWithJacobian(transform, point).logJacobian;
  expectGradient(flatGradient(transform, x, slopes), total, x);
}

describe.each(CASES)('%s', (_, transform, isFree = () => true) => {
  const holds = (reach: number, check: (x: Float64Array) => void) =>
    fc.assert(fc.property(points(transform.dimension, reach), check), { numRuns: 15 });

  test('has the log-Jacobian and the gradients of finite differences', () => {
    holds(1.5, (x) => {
      const free = (point: Float64Array) => thetaAt(transform, point).filter((_, at) => isFree(at));
      const expected = logDeterminant(numericalJacobian(free, x));
      expect(constrainWithJacobian(transform, x).logJacobian).toBeCloseTo(expected, 5);
      expectPullBack(transform, x);
    });
  });

  test('is undone by its inverse', () => {
    holds(2, (x) => {
      const back = unconstrain(transform, constrain(transform, x));
      x.forEach((value, k) => expect(back[k]).toBeCloseTo(value, 8));
    });
  });

  test('has no NaN far into the tails', () => {
    holds(600, (x) => {
      const { value, logJacobian } = constrainWithJacobian(transform, x);
      const gradient = flatGradient(
        transform,
        x,
        unpack(transform, new Float64Array(transform.size)),
      );
      expect([logJacobian, ...gradient, ...pack(transform, value)]).not.toContain(NaN);
    });
  });
});

test('values stay inside their domains however far out the coordinates are', () => {
  // A correlation matrix that far out is singular in doubles; its factor is not.
  for (const [name, transform] of CASES.filter(([name]) => name !== 'a correlation matrix')) {
    const isInside = (x: Float64Array) => {
      expect(unconstrain(transform, constrain(transform, x)).every(Number.isFinite), name).toBe(
        true,
      );
    };
    fc.assert(fc.property(points(transform.dimension, 2000), isInside), { numRuns: 15 });
  }
  expect(constrain(exp, [-746])).toBeGreaterThan(0);
  expect(
    inDomain(ordered(100, logistic), randomValue(ordered(100, logistic), seededRandom(1))),
  ).toBe(true);
});

test('tails keep their digits', () => {
  expect(constrainWithJacobian(logistic, [800]).logJacobian).toBe(-800);
  expect(constrain(interval(-1, 0), [100]) / -Math.exp(-100)).toBeCloseTo(1, 14);
  const x = [90, -120, 60];
  for (const transform of [simplex(4), correlationCholesky(3)] as Transform[]) {
    unconstrain(transform, constrain(transform, x)).forEach((back, k) =>
      expect(back).toBeCloseTo(x[k], 9),
    );
  }
});

test('a unit vector reaches the whole sphere, and its flat density integrates to the circumference', () => {
  expect(constrain(unitVector(3), [0, 3, -4])).toEqual([0, 0.6, -0.8]);
  expect(constrain(unitVector(2), [0, 0])).toEqual([1, 0]);
  expectPullBack(unitVector(3), Float64Array.of(0.3, -1, 0.5));
  let integral = 0;
  for (let a = -6; a <= 6; a += 0.5) {
    for (let b = -6; b <= 6; b += 0.5) {
      integral += Math.exp(constrainWithJacobian(unitVector(2), [a, b]).logJacobian) / 4;
    }
  }
  expect(integral).toBeCloseTo(2 * Math.PI, 6);
});

test('a record of transforms gives a typed record of values', () => {
  const transform = recordOf({
    width: converted(
      exp,
      (metres) => ({ metres }),
      ({ metres }) => metres,
    ),
    pair: tupleOf([real, simplex(2)]),
    none: recordOf({}),
  });
  const value = constrain(transform, [0, 7, 0]);
  expectTypeOf(value.width).toEqualTypeOf<{ metres: number }>();
  expectTypeOf(value.pair).toEqualTypeOf<[number, number[]]>();
  expect(value).toEqual({ width: { metres: 1 }, pair: [7, [0.5, 0.5]], none: {} });
  expect(namesOf(transform)).toEqual(['width', 'pair[0]', 'pair[1][0]', 'pair[1][1]']);
  const shuffled = { extra: 1, none: {}, pair: value.pair, width: value.width };
  expect([...unconstrain(transform, shuffled)]).toEqual([0, 7, 0]);
});

test('empty aggregates have empty inverses', () => {
  for (const empty of [
    arrayOf(exp, 0),
    tupleOf([]),
    ordered(0),
    correlationCholesky(0),
  ] as Transform[]) {
    expect(constrainWithJacobian(empty, [])).toEqual({ value: [], logJacobian: 0 });
    expect(unconstrain(empty, [])).toHaveLength(0);
  }
});

test.each<[Transform, unknown, string]>([
  [interval(5, 10), 10, 'a: expected a number between 5 and 10, found 10.'],
  [exp, NaN, 'a: expected more than 0, found NaN.'],
  [real, undefined, 'a: expected a number, found undefined.'],
  [arrayOf(real, 2), [1], 'a: expected a list of 2, found 1.'],
  [unitVector(2), [0, 0.5], 'a: expected a norm of 1, found 0.5.'],
  [simplex(2), [0.5, 0.75], 'a: expected a sum of 1, found 1.25.'],
  [simplex(2), [-1, 2], 'a[0]: expected more than 0, found -1.'],
  [ordered(2), [1, 1], 'a[1]: expected more than 1, found 1.'],
  [
    correlationCholesky(2),
    [
      [0.6, 0.8],
      [0, 1],
    ],
    'a[0][1]: expected 0, found 0.8.',
  ],
  [
    correlationMatrix(2),
    [
      [1, 2],
      [2, 1],
    ],
    'a: expected a symmetric, positive definite matrix',
  ],
  [constant(1), 2, 'a: expected the fixed value 1, found 2.'],
])('an inverse names what is outside its domain (%#)', (transform, a, message) => {
  expect(() => unconstrain(recordOf({ a: transform }), { a })).toThrow(message);
  expect(inDomain(transform, a)).toBe(false);
});

test('impossible transforms and coordinates are refused', () => {
  expect(() => interval(1, 1)).toThrow('is empty');
  expect(() => scale(-1)).toThrow('above 0');
  expect(() => simplex(0)).toThrow('from 1 up');
  expect(() => constrain(simplex(3), [1])).toThrow('expected a list of 2, found 1');
});
