import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FallingBessel, neumannFactor } from './expansion.ts';
import { FOLDED_TERMS, foldingOf, LARGEST_FOLDED } from './folding.ts';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

function folded(terms: number, largest: number, z: number, t: number) {
  const { folds } = foldingOf(terms, largest);
  const chebyshev = (order: number) => Math.cos(order * Math.acos(t));
  const bessel = new FallingBessel(Float64Array.of(z), terms + FOLDED_TERMS, new Float64Array(2));
  let [real, imaginary] = [0, 0];
  for (let order = terms + FOLDED_TERMS - 1; order >= 0; order--) {
    bessel.stepTo(order);
    if (order >= terms) continue;
    const [other, share] = folds[order];
    const own = neumannFactor(order) * (chebyshev(order) + share * chebyshev(other));
    [real, imaginary] = [own - bessel.ratios[0] * imaginary, bessel.ratios[0] * real];
  }
  return [real / bessel.norms[0], imaginary / bessel.norms[0]];
}

test('a folded expansion is within its stated error of exp(izt)', () => {
  const unit = between(-1, 1);
  const extra = fc.integer({ min: 3, max: 10 });
  fc.assert(
    fc.property(between(1e-4, LARGEST_FOLDED), extra, unit, unit, (largest, more, s, t) => {
      const [terms, z] = [Math.floor(largest) + more, s * largest];
      const [real, imaginary] = folded(terms, largest, z, t);
      const miss = Math.hypot(real - Math.cos(z * t), imaginary - Math.sin(z * t));
      expect(miss).toBeLessThan(foldingOf(terms, largest).error + 1e-14);
    }),
    { numRuns: 400 },
  );
});

test('five folded terms miss by a tenth of the first that is left out, 2 J₅(1) = 5.0e-4', () => {
  expect(foldingOf(5, 1).error).toBeLessThan(5e-5);
});
