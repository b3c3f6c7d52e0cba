import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEGREE, SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { beamPower, evaluateJones, standardBeam } from './beam.ts';
import { pointingVector } from './pointed-gaussian.ts';
import { beamformer, steeringDelays } from './tile.ts';

const anyPointing = (lowestDeg: number) =>
  fc.record({
    azimuth: fc.nat(359).map((degrees) => degrees * DEGREE),
    elevation: fc.integer({ min: lowestDeg, max: 90 }).map((degrees) => degrees * DEGREE),
  });

const dipole = standardBeam({ kind: 'ground-dipole', height: 0.3 });

test("each of the EDA2's dipoles has the gain sin ψ · sin(kh cos θ) / sin kh, at ψ from its axis", () => {
  fc.assert(
    fc.property(anyPointing(1), fc.integer({ min: 50e6, max: 350e6 }), (pointing, frequency) => {
      const [east, north, up] = pointingVector(pointing);
      const jones = evaluateJones(dipole, Float64Array.of(east, north, up), frequency);
      const kh = (TURN * 0.3 * frequency) / SPEED_OF_LIGHT;
      const screen = Math.sin(kh * up) / Math.sin(kh);
      expect(Math.hypot(...jones.subarray(0, 4))).toBeCloseTo(
        Math.sin(Math.acos(east)) * screen,
        12,
      );
      expect(Math.hypot(...jones.subarray(4))).toBeCloseTo(Math.sin(Math.acos(north)) * screen, 12);
    }),
  );
});

test('a steered tile adds its dipoles in phase where it points, but for the rounding of delays', () => {
  fc.assert(
    fc.property(anyPointing(45), (pointing) => {
      const tile = standardBeam({
        kind: 'mwa-analytic',
        height: 0.3,
        ...beamformer(steeringDelays(pointing)),
      });
      const direction = Float64Array.from(pointingVector(pointing));
      const share = beamPower(tile, direction, 150e6)[0] / beamPower(dipole, direction, 150e6)[0];
      expect(share).toBeGreaterThan(Math.cos(Math.PI * 150e6 * 435e-12) ** 2);
      expect(share).toBeLessThan(1 + 1e-12);
    }),
  );
});

test('a dead dipole takes a sixteenth from its own feed alone', () => {
  const delays = new Array<number>(32).fill(0).with(20, 32);
  const tile = standardBeam({ kind: 'mwa-analytic', height: 0.3, ...beamformer(delays) });
  const jones = evaluateJones(tile, Float64Array.of(0, 0, 1), 150e6);
  expect(Math.hypot(...jones.subarray(0, 4))).toBeCloseTo(1, 14);
  expect(Math.hypot(...jones.subarray(4))).toBeCloseTo(15 / 16, 14);
});
