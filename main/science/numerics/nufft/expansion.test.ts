import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FallingBessel, FallingChebyshev, neumannFactor, termsNeeded } from './expansion.ts';

function expanded(z: number, t: number, terms: number) {
  const space = () => new Float64Array(2);
  const chebyshev = new FallingChebyshev(Float64Array.of(t), terms, space(), () => undefined);
  const bessel = new FallingBessel(Float64Array.of(z), terms, space());
  let [real, imaginary] = [0, 0];
  for (let order = terms - 1; order >= 0; order--) {
    chebyshev.step();
    bessel.stepTo(order);
    const [ratio, own] = [bessel.ratios[0], neumannFactor(order) * chebyshev.values[0]];
    [real, imaginary] = [own - ratio * imaginary, ratio * real];
  }
  return [real / bessel.norms[0], imaginary / bessel.norms[0]];
}

test('the terms that are said to be needed give exp(izt) within the tolerance', () => {
  const signed = fc.oneof(
    fc.constantFrom(-1, 0, 1),
    fc.integer({ min: -999, max: 999 }).map((thousandths) => thousandths / 1000),
  );
  const firstRootOfJ0 = 2.404825557695773;
  const largest = fc.constantFrom(0, 1e-9, 1e-4, 0.02, 0.9, 2, firstRootOfJ0, 7, 40, 600);
  fc.assert(
    fc.property(
      largest,
      signed,
      signed,
      fc.integer({ min: 2, max: 11 }),
      (most, part, t, digits) => {
        const [z, tolerance] = [most * part, 10 ** -digits];
        const [real, imaginary] = expanded(z, t, termsNeeded(most, tolerance));
        const error = Math.hypot(real - Math.cos(z * t), imaginary - Math.sin(z * t));
        expect(error).toBeLessThan(tolerance);
      },
    ),
    { numRuns: 2000 },
  );
});

test('a flat array needs one term', () => {
  expect(termsNeeded(1e-13, 1e-10)).toBe(1);
});
