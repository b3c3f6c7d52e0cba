import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reducedBessel } from './bessel-orders.ts';
import scipy from './fixtures/bessel.json' with { type: 'json' };

function bessel(z: number, highest: number) {
  const orders = Array.from({ length: highest + 1 }, () => new Float64Array(1));
  reducedBessel(highest)(Float64Array.of(z * z), orders);
  return orders.map(([ratio], order) => ratio * z ** order);
}

test.each([1, 2, 5, 33])("orders up to %i are SciPy's", (highest) => {
  scipy.z.forEach((z, at) => {
    const found = bessel(z, highest);
    scipy.orders.forEach((order, row) => {
      if (order <= highest) expect(found[order]).toBeCloseTo(scipy.values[row][at], 12);
    });
  });
});

test('J₀² + 2 Σ Jₘ² = 1', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 16, noNaN: true }), (z) => {
      const [first, ...rest] = bessel(z, 33);
      expect(rest.reduce((sum, value) => sum + 2 * value ** 2, first ** 2)).toBeCloseTo(1, 12);
    }),
  );
});
