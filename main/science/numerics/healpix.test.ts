// The fixture is made by scripts/peers/skies.py.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bilinearWeights, type HealpixGrid, pixelAt, pixelCentre, pixelCount } from './healpix.ts';

type Expected = HealpixGrid & { pixels: number[] } & Record<
    'centres' | 'near' | 'weights',
    number[][]
  >;

const { longitudes, latitudes, ...grids } = JSON.parse(
  readFileSync(new URL('fixtures/healpix.json', import.meta.url), 'utf8'),
) as Record<'longitudes' | 'latitudes', { values: number[] }> & Record<`grid ${number}`, Expected>;

test.each(Object.values(grids))(
  'pixels, centres and weights at nside $nside are the published ones',
  (grid) => {
    const [pixels, weights] = [new Int32Array(4), new Float64Array(4)];
    longitudes.values.forEach((longitude, at) => {
      const latitude = latitudes.values[at];
      expect(pixelAt(grid, longitude, latitude)).toBe(grid.pixels[at]);
      const centre = pixelCentre(grid, grid.pixels[at]);
      expect(centre.longitude).toBeCloseTo(grid.centres[at][0], 11);
      expect(centre.latitude).toBeCloseTo(grid.centres[at][1], 11);
      bilinearWeights(grid, longitude, latitude, pixels, weights);
      grid.near[at].forEach((pixel, corner) =>
        expect(weights[pixels.indexOf(pixel)]).toBeCloseTo(grid.weights[at][corner], 8),
      );
    });
  },
);

test('the centre of a pixel lies in that pixel', () => {
  fc.assert(
    fc.property(fc.nat(13), fc.constantFrom('ring', 'nested'), fc.nat(), (level, order, seed) => {
      const grid = { nside: 2 ** level, order };
      const pixel = seed % pixelCount(grid.nside);
      const { longitude, latitude } = pixelCentre(grid, pixel);
      expect(pixelAt(grid, longitude, latitude)).toBe(pixel);
    }),
    { numRuns: 1000 },
  );
});
