import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillCosinesAndSines } from './sines.ts';

test("sines and cosines are Math's, to the rounding of the angle", () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: -12, max: 0 }), (digits, power) => {
      const angle = digits * 10 ** power;
      const [cosines, sines] = [new Float64Array(1), new Float64Array(1)];
      fillCosinesAndSines(Float64Array.of(angle), cosines, sines);
      const error = Math.hypot(cosines[0] - Math.cos(angle), sines[0] - Math.sin(angle));
      expect(error).toBeLessThan(2e-15 + 4e-16 * Math.abs(angle));
    }),
  );
});
