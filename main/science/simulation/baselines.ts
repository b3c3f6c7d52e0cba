import { itrfOffsetToEnu } from '../astrometry/site.ts';
import { scale, subtract, type Vector3 } from '../numerics/vectors.ts';
import type { Telescope } from '../telescopes/telescope.ts';
import type { Baseline } from '../visibilities/axes.ts';
import { byAntennaNumbers } from './observation.ts';

/** Gives a baseline's position(antenna2) − position(antenna1), as east, north and up. */
export function baselineVectors({ site, antennas }: Telescope): (baseline: Baseline) => Vector3 {
  const positions = new Map(
    antennas.map(({ number, position }) => [number, itrfOffsetToEnu(site, position)]),
  );
  const at = (antenna: number): Vector3 => positions.get(antenna) ?? [NaN, NaN, NaN];
  return ([antenna1, antenna2]) => subtract(at(antenna2), at(antenna1));
}

/** Whether the first component that is beyond the tolerance is negative. */
export function pointsBackwards(vector: Vector3, tolerance: number): boolean {
  return (vector.find((component) => Math.abs(component) > tolerance) ?? 0) < 0;
}

const NEIGHBOURS = [0, -1, 1].flatMap((u) =>
  [0, -1, 1].flatMap((v) => [0, -1, 1].map((w) => [u, v, w])),
);

/**
 * The lowest-numbered baseline of each redundant group. As in pyuvdata, a baseline joins a group
 * whose founder is in its own or a neighbouring cell, on a grid of a quarter of the tolerance.
 */
export function oneOfEachRedundantGroup(
  baselines: Baseline[],
  telescope: Telescope,
  tolerance: number,
): Set<Baseline> {
  const vectorOf = baselineVectors(telescope);
  const lowest = new Map<string, Baseline>();
  for (const baseline of baselines) {
    const vector = vectorOf(baseline);
    const cell = scale(vector, (pointsBackwards(vector, tolerance) ? -4 : 4) / tolerance).map(
      Math.round,
    );
    const keyAt = (offset: number[]): string =>
      cell.map((index, axis) => index + offset[axis]).join();
    const key = keyAt(NEIGHBOURS.find((offset) => lowest.has(keyAt(offset))) ?? [0, 0, 0]);
    if (byAntennaNumbers(baseline, lowest.get(key) ?? baseline) <= 0) lowest.set(key, baseline);
  }
  return new Set(lowest.values());
}
