import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as parts from '../build.ts';
import { FWHM_PER_SIGMA } from '../plane.ts';
import { largestDifference } from '../testing/difference.ts';
import { blankPlane, eastOfColumn, northOfRow, skyGrid } from './map.ts';
import { centroid, mapFlux, secondMoment } from './measures.ts';
import { netPolarization, polarizationPlane, polarizationTicks } from './polarization.ts';
import { intensityMap } from './render.ts';
import { centreMap, modifyMap, regrid, smoothMap } from './resample.ts';

const grid = skyGrid(64, 64, { rows: 57 });
const ellipse = parts.ellipticalGaussian({
  major: 4 * FWHM_PER_SIGMA,
  minor: 2 * FWHM_PER_SIGMA,
  angle: Math.PI / 6,
});
const map = intensityMap(parts.shift(parts.scale(ellipse, 2), 3.3, -1.2), grid);
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test("a Gaussian's map has its flux, centre and covariance", () => {
  const { xx, xy, yy } = secondMoment(map);
  const found = [...mapFlux(map), centroid(map).x, centroid(map).y, xx, xy, yy];
  expect(largestDifference(found, [2, 3.3, -1.2, 7, 3 * Math.sqrt(3), 13])).toBeLessThan(1e-6);
  expect(secondMoment(map, { x: 0, y: 0 }).xx).toBeCloseTo(7 + 3.3 ** 2, 6);
});

test('east is to the left, and the first row is the southernmost', () => {
  const { stokes } = intensityMap(parts.shift(parts.point(), 1, -1), skyGrid(3, 3));
  expect([...stokes[0]]).toEqual([1, 0, 0, 0, 0, 0, 0, 0, 0]);
});

test('a part keeps its flux however small or thin it is', () => {
  fc.assert(
    fc.property(between(0, 12), between(0, 12), between(0, 3), (major, minor, angle) => {
      for (const model of [
        parts.ellipticalGaussian({ major, minor, angle }),
        parts.disk({ diameter: major }),
        parts.smooth(parts.ring({ diameter: major }), minor / 2),
      ]) {
        expect(mapFlux(intensityMap(model, grid))[0]).toBeCloseTo(1, 3);
      }
    }),
    { numRuns: 12 },
  );
});

test.each([6, 4000])(
  'a point smoothed to a width of %i is that Gaussian, to 1 % of its peak',
  (fwhm) => {
    const rate = (4 * Math.LN2) / fwhm ** 2;
    const expected = blankPlane(grid).map((_, at) =>
      Math.exp(
        -rate * ((eastOfColumn(grid, at % 64) - 30.3) ** 2 + northOfRow(grid, at >> 6) ** 2),
      ),
    );
    const [found] = intensityMap(
      parts.smooth(parts.shift(parts.point(), 30.3, 0), fwhm),
      grid,
    ).stokes;
    expect(
      largestDifference(
        found.map((value) => (value * Math.PI) / rate),
        expected,
      ),
    ).toBeLessThan(0.01);
  },
);

test.each([0.3, 2])('smoothing by σ = %f adds σ² to the variance, and does not ring', (sigma) => {
  const smoothed = smoothMap(map, sigma * FWHM_PER_SIGMA);
  expect(secondMoment(smoothed).xx).toBeCloseTo(7 + sigma ** 2, 4);
  const spike = smoothMap(intensityMap(parts.point(), grid), sigma * FWHM_PER_SIGMA);
  expect(Math.min(...spike.stokes[0])).toBeGreaterThan(-1e-9);
});

test('regridding keeps the flux and the centroid, and its own grid changes nothing', () => {
  expect(largestDifference(regrid(map, grid).stokes[0], map.stokes[0])).toBeLessThan(1e-14);
  for (const pixels of [23, 150]) {
    const moved = regrid(map, skyGrid(70, pixels, { x: 2 }));
    expect(mapFlux(moved)[0]).toBeCloseTo(2, 8);
    expect(centroid(moved).x).toBeCloseTo(3.3, 2);
  }
});

test('centring moves the centroid to the origin', () => {
  const { x, y } = centroid(centreMap(map));
  expect(Math.hypot(x, y)).toBeLessThan(1e-7);
});

test('a quarter turn takes east to south', () => {
  const { x, y } = centroid(modifyMap(map, (model) => parts.rotate(model, Math.PI / 2)));
  expect(largestDifference([x, y], [-1.2, -3.3])).toBeLessThan(0.01);
});

test('the EVPA turns with the model', () => {
  const model = parts.polarize(ellipse, { fraction: 0.3, evpa: 0.2, circular: -0.3 });
  const turned = intensityMap(parts.rotate(model, 0.5), grid);
  const ticks = polarizationTicks(turned);
  expect(ticks.length).toBeGreaterThan(4);
  for (const { fraction, evpa, circularFraction, axialRatio } of [
    netPolarization(turned),
    ...ticks,
  ]) {
    expect(
      largestDifference(
        [fraction, evpa, circularFraction, axialRatio],
        [0.3, 0.7, -0.3, 1 - Math.SQRT2],
      ),
    ).toBeLessThan(1e-9);
  }
  expect(polarizationTicks(map)).toEqual([]);
});

test('the Poincaré and exponential maps follow their formulas', () => {
  const layout = { columns: 1, rows: 1, fieldOfView: 1, pulse: 'square' } as const;
  const [sphere, exponential] = [
    parts.poincareRaster({ ...layout, fluxes: [2], fractions: [0.7], directions: [2, -3, 6] }),
    parts.exponentialRaster({ ...layout, a: [Math.LN2], b: [0.2], c: [-0.3], d: [0.6] }),
  ].map((model) => intensityMap(model, skyGrid(1, 1)));
  expect(largestDifference(mapFlux(sphere), [2, 0.4, -0.6, 1.2])).toBeLessThan(1e-12);
  const polarized = [2, -3, 6].map((value) => (2 * Math.sinh(0.7) * value) / 7);
  expect(largestDifference(mapFlux(exponential), [2 * Math.cosh(0.7), ...polarized])).toBeLessThan(
    1e-12,
  );
  expect(polarizationPlane(sphere, 'circularFraction')[0]).toBeCloseTo(0.6, 12);
});

const diameter = 20;
test.each([
  [
    'Gaussian',
    parts.gaussianRing({ diameter, width: 4 }),
    (r: number) => 2 ** (-((r - 10) ** 2) / 4),
  ],
  [
    'power-law',
    parts.powerLawRing({ diameter, inner: 3, outer: 5 }),
    (r: number) => (r / 10) ** 3 / (1 + (r / 10) ** 9),
  ],
  [
    'exponential',
    parts.exponentialRing({ diameter, scaleLength: 2 }),
    (r: number) => (r < 10 ? 0 : Math.exp(-r / 2)),
  ],
  [
    'Johnson',
    parts.johnsonRing({ diameter, scaleLength: 2, skew: -1 }),
    (r: number) => Math.exp(-((Math.asinh((r - 10) / 2) - 1) ** 2) / 2) / Math.hypot(2, r - 10),
  ],
  [
    'extended',
    parts.extendedRing({ diameter, shape: 8 }),
    (r: number) => r ** -10 * Math.exp(-90 / r),
  ],
])('the %s ring has its profile, and is brightest towards its first phase', (_, ring, profile) => {
  const model = { ...ring, slashes: [0.5], phases: [Math.PI / 2] };
  const plane = [12, 7, 15, -12].map(
    (x) => intensityMap(model, skyGrid(0.01, 1, { x })).stokes[0][0],
  );
  const expected = [1, profile(7) / profile(12), profile(15) / profile(12), 1 / 3];
  expect(
    largestDifference(
      plane.map((value) => value / plane[0]),
      expected,
    ),
  ).toBeLessThan(1e-9);
});
