import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEGREE, SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { standardBeam } from './beam.ts';
import { measureBeam } from './measures.ts';

test('crossed dipoles cover 4π/3, and their square 14π/15', () => {
  const { solidAngle, squaredSolidAngle } = measureBeam(
    standardBeam({ kind: 'short-dipole' }),
    1e8,
  );
  expect(solidAngle).toBeCloseTo((4 * Math.PI) / 3, 8);
  expect(squaredSolidAngle).toBeCloseTo((14 * Math.PI) / 15, 8);
});

test('a dish a thousand wavelengths wide covers λ²/A, and is 1.029 λ/D across', () => {
  const { solidAngle, halfPowerWidth } = measureBeam(
    standardBeam({ kind: 'airy', diameter: 1000 }),
    SPEED_OF_LIGHT,
  );
  expect(solidAngle / (4e-6 / Math.PI)).toBeCloseTo(1, 3);
  expect(halfPowerWidth).toBeCloseTo(1.028994e-3, 8);
});

test("WODEN's Gaussian peaks where it points, and its width and area go with the wavelength", () => {
  const angles = [
    fc.nat(359),
    fc.integer({ min: 30, max: 89 }),
    fc.integer({ min: 1, max: 30 }),
  ] as const;
  fc.assert(
    fc.property(...angles, (azimuthDeg, elevationDeg, tenths) => {
      const [azimuth, elevation, fwhm] = [
        azimuthDeg * DEGREE,
        elevationDeg * DEGREE,
        (tenths / 10) * DEGREE,
      ];
      const beam = standardBeam({
        kind: 'pointed-gaussian',
        azimuth,
        elevation,
        fwhm,
        referenceFrequency: 1e8,
      });
      const { solidAngle, squaredSolidAngle, halfPowerWidth, peak } = measureBeam(beam, 2e8);
      const variance = (Math.sin(fwhm) / 2) ** 2 / (8 * Math.LN2);
      expect(halfPowerWidth).toBeCloseTo(2 * Math.asin(Math.sin(fwhm) / 4 / Math.SQRT2), 8);
      expect(solidAngle / (Math.PI * variance * (1 + variance / 2))).toBeCloseTo(1, 6);
      expect(squaredSolidAngle / solidAngle).toBeCloseTo(0.5, 4);
      expect(peak.elevation).toBeCloseTo(elevation, 6);
      expect(Math.sin(((peak.azimuth - azimuth) % TURN) / 2)).toBeCloseTo(0, 6);
    }),
    { numRuns: 5 },
  );
});
