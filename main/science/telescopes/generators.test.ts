import fc from 'fast-check';
import { expect, test } from 'vitest';
import { norm, subtract } from '../numerics/vectors.ts';
import { generateLayout } from './generators.ts';

const separations = (places) =>
  places.flatMap((a, index) => places.slice(0, index).map((b) => norm(subtract(a, b))));

test.each([2, 4, 11])(
  'a hexagon of side %i has 3n(n − 1) + 1 antennas and 3(n − 1)(3n − 2) shortest baselines',
  (side) => {
    const places = generateLayout({ kind: 'hexagon', side, spacing: 14.6 });
    expect(places).toHaveLength(3 * side * (side - 1) + 1);
    expect(separations(places).filter((length) => length < 14.6001)).toHaveLength(
      3 * (side - 1) * (3 * side - 2),
    );
  },
);

test('grids, Ys and spirals reach as far as asked', () => {
  expect(
    Math.max(...separations(generateLayout({ kind: 'grid', columns: 5, rows: 4, spacing: 10 }))),
  ).toBeCloseTo(50, 9);
  expect(
    Math.max(
      ...separations(generateLayout({ kind: 'y', perArm: 9, radius: 21e3, exponent: 1.716 })),
    ),
  ).toBeCloseTo(21e3 * Math.sqrt(3), 6);
  const spiral = generateLayout({
    kind: 'spiral',
    arms: 3,
    perArm: 3,
    innerRadius: 10,
    radius: 1000,
    turns: 1,
  });
  expect(spiral.slice(0, 3).map((place) => Math.round(norm(place)))).toEqual([10, 100, 1000]);
});

test('a random layout keeps its separation and radius, and follows its seed', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom('uniform', 'gaussian'), (seed, profile) => {
      const pattern = {
        kind: 'random',
        count: 30,
        radius: 200,
        separation: 12,
        profile,
        seed,
      } as const;
      const places = generateLayout(pattern);
      expect(Math.min(...separations(places))).toBeGreaterThanOrEqual(12);
      expect(Math.max(...places.map(norm))).toBeLessThanOrEqual(200);
      expect(generateLayout(pattern)).toEqual(places);
    }),
  );
});

test('a pattern that cannot be built says why', () => {
  const crowded = {
    kind: 'random',
    count: 500,
    radius: 20,
    separation: 10,
    profile: 'uniform',
    seed: 1,
  } as const;
  expect(() => generateLayout(crowded)).toThrow(/Only \d+ of 500 antennas fit/);
  expect(() => generateLayout({ kind: 'hexagon', side: 1e6, spacing: 1 })).toThrow(
    'more than 4096',
  );
});
