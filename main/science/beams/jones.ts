import type { Feed } from '../telescopes/telescope.ts';

// Directions are unit vectors, [direction][east, north, up]. Jones matrices are
// [direction][feed][θ̂, φ̂][real, imaginary], with room for two feeds. θ̂ points away from the zenith,
// and φ̂ from east towards north. At the zenith, θ̂ is north.

/** The numbers in one complex 2 × 2 matrix. */
export const JONES_LENGTH = 8;

/** The numbers in one feed's row of it. */
export const ROW_LENGTH = 4;

/**
 * Each feed's direction, projected on θ̂ and φ̂. A dipole is foreshortened by cos θ. An ideal feed
 * (Ludwig's third definition) is not, so two at right angles never leak into each other.
 */
export function fillFeedJones(
  element: 'dipole' | 'ideal',
  feeds: Feed[],
  directions: Float64Array,
  jones: Float64Array,
): void {
  feeds.forEach(({ angle }, feed) => {
    const [feedEast, feedNorth] = [Math.sin(angle), Math.cos(angle)];
    for (let at = 0, to = ROW_LENGTH * feed; at < directions.length; at += 3, to += JONES_LENGTH) {
      const sine = Math.sqrt(directions[at] ** 2 + directions[at + 1] ** 2);
      const east = sine > 0 ? directions[at] / sine : 0;
      const north = sine > 0 ? directions[at + 1] / sine : 1;
      const foreshortening = element === 'dipole' ? directions[at + 2] : 1;
      jones[to] = foreshortening * (feedEast * east + feedNorth * north);
      jones[to + 2] = feedNorth * east - feedEast * north;
    }
  });
}

/** Multiplies each matrix by a real gain that depends on its direction. */
export function applyGain(
  directions: Float64Array,
  jones: Float64Array,
  gainAt: (east: number, north: number, up: number) => number,
): void {
  for (let at = 0, to = 0; at < directions.length; at += 3, to += JONES_LENGTH) {
    const gain = gainAt(directions[at], directions[at + 1], directions[at + 2]);
    for (let part = 0; part < JONES_LENGTH; part++) jones[to + part] *= gain;
  }
}

/** The greatest modulus among complex numbers, [any][real, imaginary]. */
export function greatestModulus(values: Float64Array): number {
  let greatest = 0;
  for (let at = 0; at < values.length; at += 2) {
    greatest = Math.max(greatest, values[at] ** 2 + values[at + 1] ** 2);
  }
  return Math.sqrt(greatest);
}

/**
 * Where celestial north lies in each direction, seen from a latitude. It is −θ̂ cos q − φ̂ sin q for
 * the parallactic angle q.
 *
 * @returns [direction][θ̂, φ̂]
 */
export function celestialNorth(directions: Float64Array, latitude: number): Float64Array {
  const north = new Float64Array((2 * directions.length) / 3);
  for (let at = 0, to = 0; at < directions.length; at += 3, to += 2) {
    const sine = Math.hypot(directions[at], directions[at + 1]);
    const cosPhi = sine > 0 ? directions[at] / sine : 0;
    const sinPhi = sine > 0 ? directions[at + 1] / sine : 1;
    const alongTheta = Math.cos(latitude) * directions[at + 2] * sinPhi - Math.sin(latitude) * sine;
    const angle = Math.atan2(Math.cos(latitude) * cosPhi, alongTheta);
    north[to] = Math.cos(angle);
    north[to + 1] = Math.sin(angle);
  }
  return north;
}

/** Turns each row's columns from θ̂ and φ̂ to celestial north and east, in place. */
export function rotateToEquatorial(jones: Float64Array, north: Float64Array): void {
  for (let row = 0; row < jones.length; row += ROW_LENGTH) {
    const direction = 2 * Math.floor(row / JONES_LENGTH);
    for (let at = row; at < row + 2; at++) {
      const theta = jones[at];
      const phi = jones[at + 2];
      jones[at] = north[direction] * theta + north[direction + 1] * phi;
      jones[at + 2] = north[direction + 1] * theta - north[direction] * phi;
    }
  }
}
