import { itrfOffsetToEnu } from '../astrometry/site.ts';
import { DEGREE } from '../constants.ts';
import { dot, norm, scale, subtract, type Vector3 } from '../numerics/vectors.ts';
import { antennaSizes, type Observatory } from './observatory.ts';

/** The cone of directions in which one dish looks into another. */
interface Obstacle {
  antenna: number;
  other: number;
  /** East, north and up. */
  towards: Vector3;
  distance: number;
  halfAngle: number;
  topElevation: number;
}

/** Clearances are not told apart beyond this. */
const AMPLE_CLEARANCE = 3 * DEGREE;

/** Dishes that shadow only below this are left out, or a large array would keep every pair. */
const LOWEST_SHADOW = DEGREE;

/** The part of a disc that another covers. */
function coveredFraction(radius: number, otherRadius: number, apart: number): number {
  if (apart >= radius + otherRadius) return 0;
  if (apart <= Math.abs(radius - otherRadius)) return Math.min(1, (otherRadius / radius) ** 2);
  const segment = (own: number, other: number): number => {
    const angle = Math.acos((apart ** 2 + own ** 2 - other ** 2) / (2 * apart * own));
    return own ** 2 * (angle - Math.sin(2 * angle) / 2);
  };
  return (segment(radius, otherRadius) + segment(otherRadius, radius)) / (Math.PI * radius ** 2);
}

/**
 * A dish is shadowed by one in front of it when their projected distance is less than the sum of
 * their radii. Only dishes that are steered shadow one another.
 */
export class Shadowing {
  readonly #radii: number[];
  /** The highest first. */
  readonly #obstacles: Obstacle[] = [];

  constructor(observatory: Observatory) {
    this.#radii = antennaSizes(observatory).map((size) => size / 2);
    if (observatory.pointing !== 'steerable' || observatory.isVlbi) return;
    const { site, antennas } = observatory.telescope;
    const positions = antennas.map(({ position }) => itrfOffsetToEnu(site, position));
    positions.forEach((from, antenna) => {
      positions.forEach((to, other) => {
        const offset = subtract(to, from);
        const distance = norm(offset);
        if (distance === 0) return;
        const towards = scale(offset, 1 / distance);
        const reach = this.#radii[antenna] + this.#radii[other];
        const halfAngle = Math.asin(Math.min(1, reach / distance));
        const topElevation = Math.asin(towards[2]) + halfAngle;
        if (topElevation < LOWEST_SHADOW) return;
        this.#obstacles.push({ antenna, other, towards, distance, halfAngle, topElevation });
      });
    });
    this.#obstacles.sort((a, b) => b.topElevation - a.topElevation);
  }

  #visit(
    direction: Vector3,
    reach: number,
    see: (obstacle: Obstacle, angle: number) => void,
  ): void {
    const lowest = Math.asin(Math.min(1, direction[2])) - reach;
    for (const obstacle of this.#obstacles) {
      if (obstacle.topElevation < lowest) return;
      see(obstacle, Math.acos(Math.min(1, dot(obstacle.towards, direction))));
    }
  }

  /**
   * @param direction a unit vector: east, north and up
   * @returns the part of each aperture that its worst neighbour covers, in the telescope's order
   */
  fractions(direction: Vector3): Float64Array {
    const radii = this.#radii;
    const fractions = new Float64Array(radii.length);
    this.#visit(direction, 0, ({ antenna, other, distance, halfAngle }, angle) => {
      if (angle >= halfAngle) return;
      const covered = coveredFraction(radii[antenna], radii[other], distance * Math.sin(angle));
      fractions[antenna] = Math.max(fractions[antenna], covered);
    });
    return fractions;
  }

  /** The angle by which each antenna clears its neighbours, negative where it is shadowed. */
  clearances(direction: Vector3): Float64Array {
    const clearances = new Float64Array(this.#radii.length).fill(AMPLE_CLEARANCE);
    this.#visit(direction, AMPLE_CLEARANCE, ({ antenna, halfAngle }, angle) => {
      clearances[antenna] = Math.min(clearances[antenna], angle - halfAngle);
    });
    return clearances;
  }
}
