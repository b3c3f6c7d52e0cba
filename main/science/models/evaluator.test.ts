import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as parts from './build.ts';
import { compileModel } from './evaluator.ts';
import ehtim from './fixtures/ehtim.json' with { type: 'json' };
import { eastOfColumn, type IntensityMap, northOfRow, skyGrid } from './maps/map.ts';
import { intensityMap } from './maps/render.ts';
import type { Model, UvPoints } from './model.ts';
import { coherencies, stokesVisibilities, visibilities } from './observables.ts';
import { childrenOf, PARTS } from './parts/table.ts';
import { slotsOf, withParameters } from './slots.ts';
import { largestDifference } from './testing/difference.ts';
import { examples, POINTS, uas } from './testing/examples.ts';

const values: number[] = [];
const free = examples((value) => ({ slot: values.push(value) - 1 }));
const settled = examples((value) => value);

function transformOfImage({ grid, stokes }: IntensityMap, { u, v }: UvPoints) {
  return stokes.map((plane) =>
    Array.from(u).flatMap((_, point) => {
      const phases = Array.from(
        { length: grid.columns },
        (_, column) => 2 * Math.PI * u[point] * eastOfColumn(grid, column),
      );
      const [cosines, sines] = [phases.map(Math.cos), phases.map(Math.sin)];
      const sum = [0, 0];
      for (let row = 0; row < grid.rows; row++) {
        let re = 0;
        let im = 0;
        for (let column = 0; column < grid.columns; column++) {
          re += plane[row * grid.columns + column] * cosines[column];
          im += plane[row * grid.columns + column] * sines[column];
        }
        const phase = 2 * Math.PI * v[point] * northOfRow(grid, row);
        sum[0] += re * Math.cos(phase) - im * Math.sin(phase);
        sum[1] += re * Math.sin(phase) + im * Math.cos(phase);
      }
      return sum;
    }),
  );
}

test('the examples hold every kind of part', () => {
  const kinds = (model: Model): string[] => [model.kind, ...childrenOf(model).flatMap(kinds)];
  expect(new Set(Object.values(free).flatMap(kinds))).toEqual(new Set(Object.keys(PARTS)));
});

describe.each(Object.keys(free))('%s', (name) => {
  // Sharing a point between pixels of 0.8 µas lowers the longest baseline by up to (πup)² / 2 = 0.5 %.
  test('has the visibilities of its image', () => {
    const grid = skyGrid(144 * uas, 180, { rows: 171, x: uas, y: -2 * uas });
    const expected = transformOfImage(intensityMap(settled[name], grid), POINTS);
    const found = stokesVisibilities(free[name], POINTS, values);
    found.forEach((plane, stokes) => {
      expect(largestDifference(plane, expected[stokes] ?? plane.map(() => 0))).toBeLessThan(5e-3);
    });
  });

  test('has the gradient of its finite differences', () => {
    const evaluator = compileModel(free[name], POINTS);
    const theta = Float64Array.from(values);
    const out = new Float64Array(2 * evaluator.stokesCount * evaluator.pointCount);
    const adjoint = out.map((_, at) => Math.cos(1.7 * at * at));
    const loss = (slot: number, step: number) => {
      evaluator.visibilities(theta.with(slot, theta[slot] + step), out);
      return out.reduce((sum, value, at) => sum + value * adjoint[at], 0);
    };
    const gradient = new Float64Array(theta.length);
    evaluator.pullback(theta, adjoint, gradient);
    const first = gradient.slice();
    for (const slot of slotsOf(free[name])) {
      const size = Math.abs(theta[slot]) < 1e-8 ? 10 * uas : 1;
      const difference = (loss(slot, 1e-6 * size) - loss(slot, -1e-6 * size)) / 2e-6;
      expect(gradient[slot] * size).toBeCloseTo(difference, 6);
    }
    // It adds to the gradient, and keeps nothing from other parameters or an earlier pullback.
    evaluator.pullback(theta, adjoint, gradient);
    gradient.forEach((value, slot) => {
      if (value !== 0) expect(value / first[slot]).toBeCloseTo(2, 9);
    });
  });
});

describe('eht-imaging', () => {
  const placed = (model: Model) => parts.shift(parts.scale(model, 0.7), 6 * uas, -4 * uas);
  const polarized = parts.polarize(parts.gaussian({ fwhm: 25 * uas }), {
    fraction: 0.3,
    evpa: 0.4,
    circular: -0.1,
  });
  const ours = {
    gaussian: parts.ellipticalGaussian({ major: 40 * uas, minor: 20 * uas, angle: 0.5 }),
    disk: parts.disk({ diameter: 45 * uas }),
    // Its angle is the hole's, and ours the bright side's.
    crescent: parts.crescent({
      diameter: 50 * uas,
      innerDiameter: 30 * uas,
      offset: 5 * uas,
      floor: 0.1,
      angle: 0.8 + Math.PI,
    }),
    mRing: parts.smooth(
      parts.mRing({ diameter: 42 * uas, real: [-0.2, 0.05, 0], imaginary: [0.15, -0.1, 0.03] }),
      16 * uas,
    ),
    stretched: parts.rotate(parts.stretch(parts.ring({ diameter: 42 * uas }), 1, 1.4), 0.6),
    polarized,
  };

  test.each(Object.keys(ours) as (keyof typeof ours)[])('has the same %s', (name) => {
    expect(
      largestDifference(visibilities(placed(ours[name]), ehtim), ehtim.models[name]),
    ).toBeLessThan(1e-12);
  });

  test('has the same coherencies', () => {
    coherencies(placed(polarized), ehtim, 'circular').forEach((product, at) => {
      expect(largestDifference(product, ehtim.coherencies[at])).toBeLessThan(1e-12);
    });
  });
});

test('the FFT and the NUFFT agree with the direct sum, for any shape and beyond Nyquist', () => {
  const side = fc.integer({ min: 1, max: 37 });
  fc.assert(
    fc.property(side, side, fc.integer({ min: 20, max: 900 }), (columns, rows, field) => {
      const fluxes = Array.from(
        { length: columns * rows },
        (_, at) => (1 + Math.sin(at * at)) / (columns * rows),
      );
      const [dft, fft, nufft] = (['dft', 'fft', 'nufft'] as const).map((algorithm) =>
        visibilities(
          parts.raster({
            columns,
            rows,
            fluxes,
            fieldOfView: field * uas,
            pulse: 'delta',
            algorithm,
          }),
          POINTS,
        ),
      );
      expect(largestDifference(nufft, dft)).toBeLessThan(1e-9);
      expect(largestDifference(fft, dft)).toBeLessThan(2e-3);
    }),
    { numRuns: 25 },
  );
});

test('a Gaussian disk with no flat part is a Gaussian', () => {
  const template = parts.gaussianDisk({ diameter: 1e-9 * uas, width: 30 * uas });
  const expected = visibilities(parts.gaussian({ fwhm: 30 * uas }), POINTS);
  expect(largestDifference(visibilities(template, POINTS), expected)).toBeLessThan(1e-5);
});

test('fields may share a slot, and a range of slots is a vector', () => {
  const model = parts.components({
    fluxes: { slot: 1, length: 2 },
    x: [{ slot: 0 }, 0],
    y: [{ slot: 0 }, 0],
  });
  const evaluator = compileModel(model, { u: [1], v: [2] });
  const gradient = new Float64Array(3);
  evaluator.pullback(Float64Array.of(0, 5, 7), Float64Array.of(1, 1), gradient);
  expect(evaluator.parameterCount).toBe(3);
  expect(largestDifference(gradient, [2 * Math.PI * 5 * 3, 1, 1])).toBeLessThan(1e-12);
  expect(withParameters(model, [0, 5, 7])).toMatchObject({ fluxes: Float64Array.of(5, 7) });
});

test('every model gives the same at one point, or at none, as at many', () => {
  for (const model of Object.values(free)) {
    const [all, one] = [POINTS, { u: [POINTS.u[3]], v: [POINTS.v[3]] }].map((points) =>
      visibilities(model, points, values),
    );
    expect(largestDifference(one, all.subarray(6, 8))).toBeLessThan(1e-12);
    expect(visibilities(model, { u: [], v: [] }, values)).toHaveLength(0);
  }
});

test('a pullback at parameters that are not numbers does not spoil the next', () => {
  const evaluator = compileModel(free['modified ring'], POINTS);
  const adjoint = new Float64Array(2 * POINTS.u.length).fill(1);
  const [before, , after] = [values, values.map(() => NaN), values].map((theta) => {
    const gradient = new Float64Array(theta.length);
    evaluator.pullback(Float64Array.from(theta), adjoint, gradient);
    return gradient;
  });
  expect(after).toEqual(before);
});
