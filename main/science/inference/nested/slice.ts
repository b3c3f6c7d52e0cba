import type { Random } from '../../numerics/random.ts';

/** A point of the unit cube, with its log likelihood. */
export interface LivePoint {
  cube: number[];
  logLikelihood: number;
}

export interface Contour {
  /** The log likelihood that a new point must exceed. */
  level: number;
  logLikelihoodAt(cube: Float64Array): number;
  /** For each coordinate, whether the cube's two faces are joined. */
  wraps: readonly boolean[];
}

const MOST_WIDTHS = 16;

/**
 * A new point inside the contour, by slice sampling (Neal 2003) from one of `inside`. Directions are
 * differences between two others, which follow the contour's shape and join its separate modes.
 */
export function walkInside(
  contour: Contour,
  inside: readonly LivePoint[],
  steps: number,
  random: Random,
): LivePoint {
  const { level, wraps } = contour;
  const below = (count: number): number => Math.floor(random.uniform() * count);
  const origin = below(inside.length);
  const other = (offset: number): number[] => inside[(origin + 1 + offset) % inside.length].cube;
  const point = Float64Array.from(inside[origin].cube);
  const [direction, trial] = [point.slice(), point.slice()];
  let { logLikelihood } = inside[origin];

  function valueAt(distance: number): number {
    for (let k = 0; k < point.length; k++) {
      const u = point[k] + distance * direction[k];
      trial[k] = wraps[k] ? u - Math.floor(u) : u;
      if (trial[k] < 0 || trial[k] > 1) return -Infinity;
    }
    return contour.logLikelihoodAt(trial);
  }

  function aim(): void {
    const others = inside.length - 1;
    const first = below(others);
    const [a, b] = [other(first), other((first + 1 + below(others - 1)) % others)];
    for (let k = 0; k < point.length; k++) {
      direction[k] = a[k] - b[k] - (wraps[k] ? Math.round(a[k] - b[k]) : 0);
    }
  }

  for (let step = 0; step < steps; step++) {
    // A few points span too few directions.
    if (inside.length > point.length + 2) aim();
    else direction.fill(0)[below(point.length)] = 1;
    let low = -random.uniform();
    let high = low + 1;
    const downward = below(MOST_WIDTHS);
    for (let left = downward; left > 0 && valueAt(low) > level; left--) low--;
    for (let left = MOST_WIDTHS - 1 - downward; left > 0 && valueAt(high) > level; left--) high++;
    while (high - low > 1e-14) {
      const distance = low + random.uniform() * (high - low);
      const value = valueAt(distance);
      if (value > level) {
        logLikelihood = value;
        point.set(trial);
        break;
      }
      if (distance < 0) low = distance;
      else high = distance;
    }
  }
  return { cube: [...point], logLikelihood };
}
