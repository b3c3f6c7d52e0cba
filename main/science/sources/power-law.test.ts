import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitPowerLaw } from './power-law.ts';

test('indices, fluxes and variances under a beam are those of codex-africanus', () => {
  const peer = JSON.parse(
    readFileSync(new URL('fixtures/africanus.json', import.meta.url), 'utf8'),
  );
  expect(peer.fits).toHaveLength(8);
  peer.fits.forEach((expected: number[], at: number) => {
    const fit = fitPowerLaw({ ...peer, fluxes: peer.fluxes[at], beam: peer.beam[at] }, 1.2e9)!;
    [fit.index, fit.indexVariance, fit.flux, fit.fluxVariance].forEach((value, part) =>
      expect(Math.abs(value / expected[part] - 1)).toBeLessThan(1e-6),
    );
  });
});

test('an exact power law of either sign and any size comes back, across a blank channel', () => {
  const frequencies = [1e8, 1.3e8, 1.5e8, 2e8];
  const [index, power] = [
    fc.double({ min: -8, max: 8, noNaN: true }),
    fc.integer({ min: -9, max: 6 }),
  ];
  fc.assert(
    fc.property(index, power, fc.constantFrom(-1, 1), (alpha, exponent, sign) => {
      const flux = sign * 10 ** exponent;
      const fluxes = frequencies.map((hertz) => flux * (hertz / 1.2e8) ** alpha).with(2, NaN);
      const fit = fitPowerLaw({ frequencies, fluxes }, 1.2e8)!;
      expect(fit.index).toBeCloseTo(alpha, 6);
      expect(fit.flux / flux).toBeCloseTo(1, 6);
    }),
  );
});

test('two channels take their variance from the weights, and one fits nothing', () => {
  const spectrum = { frequencies: [1, Math.E], fluxes: [2, 2], weights: [100, 100] };
  expect(fitPowerLaw(spectrum, 1)!.indexVariance).toBeCloseTo(2 * (0.1 / 2) ** 2, 10);
  expect(fitPowerLaw({ ...spectrum, weights: [1, 0] }, 1)).toBeUndefined();
  expect(fitPowerLaw({ ...spectrum, fluxes: [0, 0] }, 1)).toBeUndefined();
});
