import { expect, test } from 'vitest';
import { horizonToIcrs, type Observer } from '../astrometry/horizon.ts';
import { indicesWhere } from '../numerics/indices.ts';
import { unitVector } from '../numerics/vectors.ts';
import { sourcesAboveHorizon } from './local-sky.ts';

test('a large sky loses no source that is barely up, and gains none that is barely down', () => {
  const site = { longitude: 2, latitude: -0.5, height: 0 };
  const observer: Observer = { ...site, utcJd: 2460000, ut1MinusUtc: 0, poleX: 0, poleY: 0 };
  const elevations = [1e-7, -1e-7, -0.3, 0.3];
  const count = 20_000;
  const seen = Array.from({ length: count }, (_, source) =>
    unitVector(source, elevations[source % 4]),
  );
  const icrs = horizonToIcrs(observer, Float64Array.from(seen.flat()));
  const { sources, directions } = sourcesAboveHorizon(observer, icrs, new Float64Array(3 * count));
  expect(sources).toEqual(indicesWhere(count, (source) => elevations[source % 4] > 0));
  seen[count - 1].forEach((part, axis) => expect(directions.at(axis - 3)).toBeCloseTo(part, 10));
});
