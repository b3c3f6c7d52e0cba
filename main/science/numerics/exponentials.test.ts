import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillExponentials } from './exponentials.ts';

function exponential(x: number, rate = 1) {
  const values = new Float64Array(1);
  fillExponentials(Float64Array.of(x), rate, values);
  return values[0];
}

test('agrees with Math.exp, within the table and beyond it', () => {
  fc.assert(
    fc.property(fc.integer({ min: -6e7, max: 6e7 }), (steps) => {
      const ratio = exponential(steps, 1e-6) / Math.exp(1e-6 * steps);
      expect(Math.abs(ratio - 1)).toBeLessThan(5e-16);
    }),
    { numRuns: 2000 },
  );
  const edges = [0, -Infinity, Infinity, NaN];
  expect(edges.map((x) => exponential(x))).toEqual([1, 0, Infinity, NaN]);
});
