import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../numerics/random.ts';
import { subtract, type Vector3 } from '../../numerics/vectors.ts';
import { generateLayout } from '../../telescopes/generators.ts';
import type { Baseline } from '../../visibilities/axes.ts';
import { cellWidth } from '../model/sums.ts';
import { degenerateLattice } from './lattice.ts';
import { absoluteSolver, bandOf } from './solve.ts';

const HEXAGON = generateLayout({ kind: 'hexagon', side: 3, spacing: 14.6 });

function latticeOf(places: Vector3[]) {
  const pairs = places.flatMap((_, a) =>
    places.slice(a + 1).map((_, b): Baseline => [a, a + 1 + b]),
  );
  const vectors = pairs.map(([a, b]) => subtract(places[b], places[a]));
  return degenerateLattice({ pairs, vectors }, new Set(places.keys()), 1);
}

test('a row has one phase slope, a hexagon two, and one split off the grid a third', () => {
  expect(latticeOf([0, 1, 2, 3].map((at) => [10 * at, 3 * at, 0])).dimensions).toBe(1);
  expect(latticeOf(HEXAGON).dimensions).toBe(2);
  expect(
    latticeOf(HEXAGON.map(([east, north]) => [east + (north > 1 ? 3.3 : 0), north, 0])).dimensions,
  ).toBe(3);
});

test('any slopes are found on any part of a hexagon, whatever the groups weigh', () => {
  const band = bandOf(Float64Array.of(150e6, 151e6, 152e6));
  fc.assert(
    fc.property(fc.subarray(HEXAGON, { minLength: 7 }), fc.nat(), (places, seed) => {
      const lattice = latticeOf(places);
      const { steps, dimensions } = lattice;
      const random = seededRandom(seed);
      const slopes = Array.from({ length: 3 * dimensions }, () => 10 * random.normal());
      const phaseOf = (of: ArrayLike<number>, cell: number) =>
        Array.from(
          { length: dimensions },
          (_, axis) =>
            of[(cell % 3) * dimensions + axis] * steps[Math.floor(cell / 3) * dimensions + axis],
        ).reduce((a, b) => a + b);
      const cells = [...Array((3 * steps.length) / dimensions).keys()];
      const sums = new Float64Array(cells.length * cellWidth(1));
      for (const cell of cells) {
        const [weight, phase] = [Math.exp(random.normal()), phaseOf(slopes, cell)];
        sums.set(
          [4 * weight * Math.cos(phase), 4 * weight * Math.sin(phase), weight, 0, 16 * weight, 1],
          cell * cellWidth(1),
        );
      }
      const solution = absoluteSolver(lattice, band, { convergence: 1e-6, maxIterations: 100 })(
        sums,
      );
      for (const amplitude of solution.amplitudes) expect(amplitude).toBeCloseTo(2, 8);
      const misses = cells.map((cell) =>
        Math.sin((phaseOf(solution.slopes, cell) - phaseOf(slopes, cell)) / 2),
      );
      expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-8);
    }),
  );
});
