import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitSplines, interpolationWeights, splineAxis, splinesAt } from './b-spline.ts';

const anyPoints = fc
  .array(fc.integer({ min: 1, max: 5 }), { minLength: 6, maxLength: 14 })
  .map((steps) =>
    Float64Array.from(steps, (_, at) => steps.slice(0, at + 1).reduce((a, b) => a + b) / 10),
  );

test('a spline of any degree gives back a polynomial of that degree, by either route', () => {
  fc.assert(
    fc.property(
      anyPoints,
      fc.integer({ min: 1, max: 5 }),
      fc.nat(100),
      (points, degree, percent) => {
        const polynomial = (x: number) => (x - 2) ** degree + x;
        const axis = splineAxis(points, degree);
        const place = points[0] + (percent / 100) * (points[points.length - 1] - points[0]);
        const coefficients = points.map(polynomial);
        fitSplines(axis, coefficients, 1);
        const splines = new Float64Array(degree + 1);
        const first = splinesAt(axis, place, splines);
        expect(
          splines.reduce((sum, weight, at) => sum + weight * coefficients[first + at], 0),
        ).toBeCloseTo(polynomial(place), 7);
        const weights = interpolationWeights(axis, place);
        expect(
          weights.reduce((sum, weight, at) => sum + weight * polynomial(points[at]), 0),
        ).toBeCloseTo(polynomial(place), 7);
      },
    ),
  );
});

test.each([
  [0, [1, 0, 0]],
  [1.5, [1, 0, 0]],
  [2.9, [0, 1, 0]],
  [9, [0, 0, 1]],
])('degree 0 takes the point nearest to %d, and the lower of two', (place, expected) => {
  expect([...interpolationWeights(splineAxis(Float64Array.of(1, 2, 4), 0), place)]).toEqual(
    expected,
  );
});
