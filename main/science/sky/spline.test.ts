import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spline } from './spline.ts';

test('a not-a-knot spline through a cubic is that cubic, and holds its ends beyond', () => {
  const cubic = (x: number) => 2 - x + 0.3 * x ** 2 - 0.01 * x ** 3;
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(40), { minLength: 4 }), fc.nat(500), (points, tenths) => {
      const knots = points.toSorted((a, b) => a - b);
      const held = Math.min(Math.max(tenths / 10, knots[0]), knots[knots.length - 1]);
      expect(spline(knots, knots.map(cubic))(tenths / 10)).toBeCloseTo(cubic(held), 7);
    }),
  );
});
