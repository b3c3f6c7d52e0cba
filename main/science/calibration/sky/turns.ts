// Turning every Jones matrix by one unitary changes only the model's polarization. A weakly polarized
// sky makes such turns a long, curved and narrow valley of χ², which sweeps alone barely move along.

import { choleskySolve } from '../../numerics/cholesky-solve.ts';
import { choleskyFactor } from '../../numerics/cholesky.ts';
import { difference, inner } from './anderson.ts';
import { timesOnRight } from './gauge.ts';

/** Turns each matrix by a unit quaternion. Its second part is the phase between x and y. */
export const turned = (gains: Float64Array, [w, x, y, z]: number[]): Float64Array =>
  timesOnRight(gains, [w, x, y, z, -y, z, w, -x]);

const AXES = [0, 1, 2, 3];

/** The quaternion half-way between two axes, or along one. */
export const between = (first: number, second: number): number[] =>
  AXES.map((axis) =>
    axis === first || axis === second ? (first === second ? 1 : Math.SQRT1_2) : 0,
  );

/** By squaring, until only the eigenvector of the greatest eigenvalue is left. */
function leadingEigenvector(positive: number[][]): number[] {
  let matrix = positive;
  const dot = (a: number[], b: number[]): number =>
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  for (let squaring = 0; squaring < 16; squaring++) {
    const rows = matrix;
    const trace = rows.reduce((sum, row) => sum + dot(row, row), 0);
    matrix = rows.map((row) => rows.map((column) => dot(row, column) / trace));
  }
  const longest = matrix.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  return longest.map((part) => part / Math.hypot(...longest));
}

/** χ² is nearly a quadratic form in the quaternion, which ten trials fix. This finds its least. */
export function bestTurn(gains: Float64Array, costOf: (gains: Float64Array) => number): number[] {
  const trials = AXES.map((row) =>
    AXES.slice(0, row + 1).map((column) => costOf(turned(gains, between(row, column)))),
  );
  const [least, most] = [Math.min(...trials.flat()), Math.max(...trials.flat())];
  // Negated, and raised so that no eigenvalue is negative.
  const form = AXES.map((row) =>
    AXES.map((column) =>
      row === column
        ? most - trials[row][row] + 3 * (most - least)
        : (trials[row][row] + trials[column][column]) / 2 -
          trials[Math.max(row, column)][Math.min(row, column)],
    ),
  );
  return most > least ? leadingEigenvector(form) : between(0, 0);
}

/** Goes from `from` to `to`, but along the arc for that part of the step which is a turn. */
export function alongTurn(from: Float64Array, to: Float64Array): Float64Array {
  const directions = AXES.slice(1).map((axis) => turned(from, between(axis, axis)));
  const factor = choleskyFactor(
    directions.flatMap((a) => directions.map((b) => inner(a, b))),
    3,
  );
  if (!factor) return to;
  const step = difference(to, from);
  const angles = choleskySolve(
    factor,
    Float64Array.from(directions, (direction) => inner(direction, step)),
  );
  const rest = to.slice();
  directions.forEach((direction, axis) => {
    for (let at = 0; at < rest.length; at++) rest[at] -= angles[axis] * direction[at];
  });
  const angle = Math.hypot(...angles);
  return turned(rest, [
    Math.cos(angle),
    ...angles.map((part) => (part * Math.sin(angle)) / (angle || 1)),
  ]);
}
