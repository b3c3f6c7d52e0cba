import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gaussLegendre, orderForPhasor } from './quadrature.ts';

test('the rule chosen for a phasor gives its mean, sin(x/2) / (x/2), within the tolerance', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-3, max: 500, noNaN: true }), (radians) => {
      const nodes = gaussLegendre(orderForPhasor(radians, 1e-6));
      const mean = nodes.reduce(
        (sum, { offset, weight }) => sum + weight * Math.cos(radians * offset),
        0,
      );
      expect(Math.abs(mean - Math.sin(radians / 2) / (radians / 2))).toBeLessThan(1e-6);
    }),
  );
});
