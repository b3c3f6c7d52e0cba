import { astrometry } from '../../../native/astrometry.ts';
import { icrsToHorizon, type Observer } from '../astrometry/horizon.ts';
import { type Indices, range } from '../numerics/indices.ts';
import {
  add,
  cross,
  dot,
  type Matrix3,
  scale,
  subtract,
  transform,
  transpose,
  type Vector3,
  vectorAt,
} from '../numerics/vectors.ts';

/** The sources that are above the horizon at one time. */
export interface LocalSky {
  sources: Indices;
  /** [source][east, north, up] */
  directions: Float64Array;
}

/**
 * @param icrs unit vectors, [source][3]
 * @param directions as long as `icrs`, to hold the result
 */
export function sourcesAboveHorizon(
  observer: Observer,
  icrs: Float64Array,
  directions: Float64Array,
  ignoresHorizon = false,
): LocalSky {
  if (ignoresHorizon) {
    return {
      sources: range(0, icrs.length / 3),
      directions: icrsToHorizon(observer, icrs, directions),
    };
  }
  const sources = new Int32Array(icrs.length / 3);
  const count = astrometry().aboveHorizon(observer, icrs, directions, sources);
  return { sources: sources.subarray(0, count), directions: directions.subarray(0, 3 * count) };
}

/**
 * The rotation from east, north and up to the ICRS that is nearest to where the ICRS axes appear.
 * Aberration skews them by 1e-4, which each step of X ← (3X − X XᵀX) / 2 squares.
 */
function meanRotation(observer: Observer): Matrix3 {
  const seen = icrsToHorizon(observer, Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1));
  let rows: Matrix3 = [vectorAt(seen, 0), vectorAt(seen, 1), vectorAt(seen, 2)];
  for (let step = 0; step < 3; step++) {
    const [before, columns] = [rows, transpose(rows)];
    rows = before.map((row) =>
      subtract(scale(row, 1.5), scale(transform(columns, transform(before, row)), 0.5)),
    ) as Matrix3;
  }
  return rows;
}

/** Away from the z axis along the meridian. On that axis, the meridian is the given one. */
function thetaHat([x, y, z]: Vector3, atPole: Vector3): Vector3 {
  const across = Math.hypot(x, y);
  return across > 0 ? [(z * x) / across, (z * y) / across, -across] : scale(atPole, z);
}

/**
 * The angle χ from each source's ICRS θ̂ (south) through its φ̂ (east) to the beams' θ̂. The
 * local vector is carried back by the mean rotation, and then along the short arc that is left.
 *
 * @param dishAxes the beams' own axes, if they are not those of the horizon
 * @returns [source][cos 2χ, sin 2χ]
 */
export function basisRotations(
  observer: Observer,
  icrs: Float64Array,
  local: LocalSky,
  dishAxes?: Matrix3,
): Float64Array {
  const toIcrs = meanRotation(observer);
  const rotations = new Float64Array(2 * local.sources.length);
  local.sources.forEach((source, place) => {
    const [direction, apparent] = [vectorAt(icrs, source), vectorAt(local.directions, place)];
    const near = transform(toIcrs, apparent);
    const outwards = thetaHat(dishAxes ? transform(dishAxes, apparent) : apparent, [0, 1, 0]);
    const down = transform(toIcrs, dishAxes ? transform(transpose(dishAxes), outwards) : outwards);
    const carried = subtract(
      down,
      scale(add(near, direction), dot(down, direction) / (1 + dot(near, direction))),
    );
    const south = thetaHat(direction, [1, 0, 0]);
    const [cos, sin] = [dot(carried, south), dot(carried, cross(direction, south))];
    rotations[2 * place] = cos * cos - sin * sin;
    rotations[2 * place + 1] = 2 * cos * sin;
  });
  return rotations;
}

/**
 * Turns Q and U to the beams' basis, in place, in the sense that pyuvsim does:
 * Q′ = Q cos 2χ − U sin 2χ and U′ = Q sin 2χ + U cos 2χ. That takes φ̂ to run the other way from
 * the beams': see `reverseAzimuth`.
 *
 * @param stokes [source][I, Q, U, V]
 */
export function rotateStokes(stokes: Float64Array, rotations: Float64Array): void {
  for (let source = 0; 2 * source < rotations.length; source++) {
    const cos = rotations[2 * source];
    const sin = rotations[2 * source + 1];
    const q = stokes[4 * source + 1];
    const u = stokes[4 * source + 2];
    stokes[4 * source + 1] = q * cos - u * sin;
    stokes[4 * source + 2] = q * sin + u * cos;
  }
}
