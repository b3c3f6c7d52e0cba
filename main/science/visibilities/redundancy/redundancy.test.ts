import fc from 'fast-check';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { expectSameVisibilities } from '../../../testing/digest.ts';
import { driftScanMetadata } from '../../../testing/visibilities.ts';
import { seededRandom } from '../../numerics/random.ts';
import { norm, scale, subtract, type Vector3 } from '../../numerics/vectors.ts';
import type { Baseline } from '../axes.ts';
import { conjugateBaselines } from '../conjugate.ts';
import { phaseTo } from '../phase.ts';
import { reorderRows } from '../reorder.ts';
import { selectVisibilities } from '../select.ts';
import { pointSource, withLayout } from '../testing/point-source.ts';
import { changeSamples } from '../view.ts';
import { compressByRedundancy } from './compress.ts';
import { groupRedundant, redundantGroupsOfArray, redundantGroupsOfData } from './groups.ts';
import { inflateByRedundancy } from './inflate.ts';

/** A square grid at 14 m, its antennas numbered in no order. */
function grid(side: number, seed: number, jitter = 0) {
  const random = seededRandom(seed);
  const places = Array.from({ length: side ** 2 }, (_, index): Vector3 => [
    14 * (index % side) + jitter * random.uniform(),
    14 * Math.floor(index / side) + jitter * random.uniform(),
    0,
  ]);
  const shuffled = places
    .map((place) => ({ place, rank: random.uniform() }))
    .sort((a, b) => a.rank - b.rank);
  const metadata = driftScanMetadata({
    antennaNumbers: [...places.keys()],
    timeCount: 2,
    channelCount: 2,
  });
  return withLayout(
    metadata,
    shuffled.map(({ place }) => place),
  );
}

const star = { kind: 'sidereal', name: 'star', frame: 'icrs', ra: 2.9, dec: -0.3 } as const;

test('an n × n grid has 2n(n − 1) groups and the autos, from antennas or from phased uvw', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 4 }), fc.nat(), (side, seed) => {
      const metadata = grid(side, seed, 0.15);
      const phased = phaseTo(pointSource(metadata, star), star, earthOrientation()).metadata;
      expect(redundantGroupsOfArray(metadata.telescope)).toHaveLength(2 * side * (side - 1) + 1);
      expect(redundantGroupsOfData(phased)).toHaveLength(2 * side * (side - 1) + 1);
    }),
    { numRuns: 10 },
  );
});

test('no two baselines of a group differ by more than the tolerance', () => {
  const coordinate = fc.double({ min: -3, max: 3, noNaN: true });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 40, maxLength: 80 }),
      fc.boolean(),
      (vectors, conjugates) => {
        const groups = groupRedundant(
          vectors.map((_, index): Baseline => [index, 99]),
          vectors,
          { tolerance: 2, conjugates },
        );
        expect(groups.flatMap(({ baselines }) => baselines)).toHaveLength(vectors.length);
        for (const { baselines, isReversed } of groups) {
          const members = baselines.map(([index], place) =>
            scale(vectors[index], isReversed[place] ? -1 : 1),
          );
          expect(
            members.every((a) => members.every((b) => norm(subtract(a, b)) <= 2 + 1e-12)),
          ).toBe(true);
        }
      },
    ),
  );
});

test.each(['select', 'average'] as const)(
  'a perfect array survives compression by %s and inflation',
  (method) => {
    const source = pointSource(grid(3, 5), star);
    const compressed = compressByRedundancy(source, { method });
    expect(compressed.metadata.rows.timeJd).toHaveLength(2 * 13);
    const eastwards = reorderRows(conjugateBaselines(source, 'u>0'), { by: 'time' });
    const inflated = inflateByRedundancy(compressed);
    const uncounted = changeSamples(inflated, inflated.metadata, (block) =>
      block.sampleCounts.fill(1),
    );
    expectSameVisibilities(uncounted, eastwards, { data: 1e-9 });
  },
);

test("an average adds its members' counts", () => {
  const source = pointSource(grid(3, 5), star);
  const total = ({ sampleCounts }) => sampleCounts.reduce((sum, count) => sum + count);
  expect(total(compressByRedundancy(source, { method: 'average' }).read())).toBe(
    total(source.read()),
  );
});

test('inflating says how many baselines it cannot fill', () => {
  const warnings: string[] = [];
  const autos = selectVisibilities(pointSource(grid(2, 1), star), { baselines: [[0, 0]] });
  expect(
    inflateByRedundancy(autos, { warn: (message) => warnings.push(message) }).metadata.rows.timeJd,
  ).toHaveLength(8);
  expect(warnings.join()).toMatch(/^6 of the array's 10 baselines/);
});
