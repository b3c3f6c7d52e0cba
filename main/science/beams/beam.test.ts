import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unitVector } from '../numerics/vectors.ts';
import { beamPower, standardBeam } from './beam.ts';
import { jinc } from './bessel.ts';

test("jinc follows Bessel's integral on both sides of its crossover", () => {
  const steps = 400;
  const angles = Array.from({ length: steps }, (_, step) => (Math.PI * (step + 0.5)) / steps);
  fc.assert(
    fc.property(
      fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 30000 })),
      (hundredths) => {
        const x = hundredths / 100;
        const j1 =
          angles.reduce((sum, angle) => sum + Math.cos(angle - x * Math.sin(angle)), 0) / steps;
        expect(jinc(x)).toBeCloseTo((2 * j1) / x, 10);
      },
    ),
  );
});

test('crossed dipoles give 1 at the zenith, (1 + cos²θ) / 2 away from it and 0 below the horizon', () => {
  const directions = Float64Array.of(
    0,
    0,
    1,
    ...unitVector(1, Math.PI / 6),
    ...unitVector(1, -0.1),
  );
  const power = beamPower(standardBeam({ kind: 'short-dipole' }), directions, 1e8);
  [1, 0.625, 0].forEach((expected, at) => expect(power[at]).toBeCloseTo(expected, 14));
});
