import { expect, test } from 'vitest';
import { fixture, fixturePath, largestDifference, readAll } from './testing/files.ts';

// The files and values are made by scripts/peers/sky_maps.py.
const expected = fixture('maps.json') as Record<'partial' | 'cube', number[][]>;

test("a partial HEALPix map from healpy has its pixels and astropy's fluxes", () => {
  const { components, warnings } = readAll(fixturePath('partial.fits'));
  const found = components.flatMap(({ ra, dec, stokes }) => [ra, dec, stokes[0]]);
  expect(largestDifference(found, expected.partial.flat())).toBeLessThan(1e-9);
  expect(warnings).toEqual([]);
});

test.each(['cube.fits', 'cube-matrix.fits'])(
  "astropy's %s has its positions, channels and Stokes parameters",
  (name) => {
    const { components } = readAll(fixturePath(name));
    const found = components.flatMap(({ ra, dec, terms = [] }) => [ra, dec, ...terms]);
    expect(largestDifference(found, expected.cube.flat())).toBeLessThan(1e-9);
  },
);
