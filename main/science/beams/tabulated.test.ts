import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEGREE } from '../constants.ts';
import { range } from '../numerics/indices.ts';
import { type Beam, evaluateJones, standardBeam } from './beam.ts';
import { type BeamGrid, evenAxis, ringDirections } from './grids.ts';
import { sampleBeam } from './sampling.ts';
import { fitTable } from './tabulated.ts';

const dipole = standardBeam({ kind: 'short-dipole' });

const degreeGrid = (first: number, columns: number, rows = 19): BeamGrid => ({
  kind: 'az-za',
  azimuths: evenAxis(first * DEGREE, 5 * DEGREE, columns),
  zenithAngles: evenAxis(0, 5 * DEGREE, rows),
});

function tabulated(grid: BeamGrid, quantity: 'field' | 'power' = 'field'): Beam {
  const frequencies = Float64Array.of(1e8);
  const table = sampleBeam(dipole, { quantity, grid, frequencies, isPeakNormalised: false });
  const splineDegrees = { zenithAngle: 3, azimuth: 3 };
  return standardBeam(
    fitTable(table, {
      file: 'dipole',
      selection: {},
      available: frequencies,
      frequencyInterpolation: 'cubic',
      splineDegrees,
    }),
  );
}

const toward = (zenithAngleDeg: number, azimuthDeg: number) =>
  ringDirections([zenithAngleDeg * DEGREE], Float64Array.of(azimuthDeg * DEGREE));

function expectDipole(beam: Beam, direction: Float64Array, digits = 5) {
  const expected = evaluateJones(dipole, direction, 1e8);
  evaluateJones(beam, direction, 1e8).forEach((value, at) =>
    expect(value).toBeCloseTo(expected[at], digits),
  );
}

test.each([
  ['from 0°', degreeGrid(0, 72)],
  ['that repeats 0° as 360°', degreeGrid(0, 73)],
  ['from −180°', degreeGrid(-180, 72)],
])('a grid %s is right at the zenith and across its wrap', (_, grid) => {
  const beam = tabulated(grid);
  expectDipole(beam, Float64Array.of(0, 0, 1));
  const nearWraps = fc.tuple(fc.constantFrom(0, 180), fc.integer({ min: -80, max: 80 }));
  fc.assert(
    fc.property(fc.oneof(fc.nat(10), fc.nat(900)), nearWraps, (tenths, [wrap, offset]) =>
      expectDipole(beam, toward(tenths / 10, wrap + offset / 10)),
    ),
  );
});

test('directions that a table lacks are refused above the horizon, and dark below it', () => {
  const wedge = tabulated(degreeGrid(-20, 9, 10));
  expectDipole(wedge, toward(30, 351));
  expect(() => evaluateJones(wedge, toward(30, 100), 1e8)).toThrow(
    'does not cover zenith angle 30.0°, azimuth 100.0°',
  );
  expect(() => evaluateJones(wedge, toward(70, 0), 1e8)).toThrow(
    'Its pixels end 45.0° from the zenith',
  );
  expect(evaluateJones(wedge, toward(120, 0), 1e8)).toEqual(new Float64Array(8));
});

test('a HEALPix map of the upper sky reaches the horizon, and gives each feed its power', () => {
  const beam = tabulated(
    { kind: 'healpix', nside: 32, pixels: range(0, 6 * 32 * 32 - 64) },
    'power',
  );
  for (const direction of [toward(0, 0), toward(40, 359.9), toward(89.9, 20)]) {
    const jones = evaluateJones(beam, direction, 1e8);
    expect(Math.hypot(...jones.subarray(0, 4)) ** 2).toBeCloseTo(1 - direction[0] ** 2, 2);
    expect(Math.hypot(...jones.subarray(4)) ** 2).toBeCloseTo(1 - direction[1] ** 2, 2);
  }
});
