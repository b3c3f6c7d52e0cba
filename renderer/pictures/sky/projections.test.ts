import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEGREE } from '../../notation/angles.ts';
import { dot } from '../vectors.ts';
import { allSky, directionOf, GALACTIC_PLANE } from './projections.ts';

const angle = (limit: number) => fc.double({ min: -limit, max: limit, noNaN: true });

test('the all-sky map can be inverted, and its x grows with right ascension', () => {
  fc.assert(
    fc.property(angle(3), angle(3), angle(1.5), (centre, offset, dec) => {
      const map = allSky(centre);
      const direction = directionOf(centre + offset, dec);
      const [x, y] = map.toPlane(direction);
      expect(dot(map.toSky(x, y)!, direction)).toBeCloseTo(1, 10);
      expect(x * offset).toBeGreaterThan(-1e-12);
    }),
  );
});

test('the Galactic plane meets Cygnus X-1 at longitude 71°, 3° away', () => {
  const cygnusX1 = directionOf(299.5903 * DEGREE, 35.2016 * DEGREE);
  expect(Math.acos(dot(GALACTIC_PLANE[71], cygnusX1)) / DEGREE).toBeCloseTo(3.08, 1);
});
