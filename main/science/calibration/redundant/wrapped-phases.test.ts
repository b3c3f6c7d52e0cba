import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../numerics/random.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { withoutLoners } from './graph.ts';
import { anyCells, graphOfCells } from './testing/grid.ts';
import { wrappedPhaseSolver } from './wrapped-phases.ts';

test('any phases on any part of a grid are fitted exactly, with no starting guess', () => {
  fc.assert(
    fc.property(anyCells, fc.nat(), (cells, seed) => {
      const graph = graphOfCells(cells);
      const { ends, starts, groupOf } = graph;
      const random = seededRandom(seed);
      const [antennas, groups] = [cells, [...starts]].map((all) =>
        all.map(() => 7 * random.uniform()),
      );
      const across = (phases: ArrayLike<number>, at: number) =>
        phases[ends[2 * at]] - phases[ends[2 * at + 1]];
      const measured = Float64Array.from(groupOf, (group, at) =>
        nearestTurn(across(antennas, at) + groups[group]),
      );
      const found = wrappedPhaseSolver(
        graph,
        withoutLoners(
          graph,
          measured.map(() => 1),
        ),
      )(measured);
      const left = measured.map((angle, at) => angle - across(found, at));
      const misses = left.map((angle, at) =>
        Math.abs(nearestTurn(angle - left[starts[groupOf[at]]])),
      );
      expect(Math.max(...misses)).toBeLessThan(1e-9);
    }),
    { numRuns: 200 },
  );
});
