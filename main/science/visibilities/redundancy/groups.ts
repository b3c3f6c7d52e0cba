import { horizonAxes } from '../../astrometry/site.ts';
import { InputError } from '../../errors.ts';
import {
  add,
  scale,
  transform,
  transpose,
  type Vector3,
  vectorAt,
} from '../../numerics/vectors.ts';
import type { Telescope } from '../../telescopes/telescope.ts';
import { type Baseline, baselineAxis, baselineKey } from '../axes.ts';
import { baselineVectorFinder, leadingSign } from '../conjugate.ts';
import { axesFinder, type Geometry } from '../uvw.ts';

export interface RedundantGroup {
  /** The mean east, north and up. With conjugates it points east, or else north, or else up. */
  vector: Vector3;
  /** As they were given, in ascending order. */
  baselines: Baseline[];
  /** Whether each runs against `vector`. */
  isReversed: boolean[];
}

export interface RedundancyOptions {
  /** Metres. No two baselines of a group differ by more. By default 1. */
  tolerance?: number;
  /** Whether a baseline may join a group backwards. By default it may. */
  conjugates?: boolean;
}

interface Cluster {
  seed: Vector3;
  total: Vector3;
  members: { baseline: Baseline; isReversed: boolean }[];
}

/** Clusters by their seeds, in cubes twice as wide as the reach, so that a search tries eight. */
class SeedGrid {
  readonly #cells = new Map<number, Cluster[]>();
  readonly #reach: number;

  constructor(reach: number) {
    this.#reach = reach;
  }

  #cellAt(east: number, north: number, up: number): number {
    const width = 2 * this.#reach;
    const hash =
      Math.imul(Math.floor(east / width), 73_856_093) ^
      Math.imul(Math.floor(north / width), 19_349_663) ^
      Math.imul(Math.floor(up / width), 83_492_791);
    return hash >> 1;
  }

  add(cluster: Cluster): void {
    const cell = this.#cellAt(...cluster.seed);
    this.#cells.set(cell, [...(this.#cells.get(cell) ?? []), cluster]);
  }

  nearest([east, north, up]: Vector3): Cluster | undefined {
    const reach = this.#reach;
    let found: Cluster | undefined;
    let least = reach ** 2;
    for (let corner = 0; corner < 8; corner++) {
      const cell = this.#cellAt(
        east + (corner & 1 ? reach : -reach),
        north + (corner & 2 ? reach : -reach),
        up + (corner & 4 ? reach : -reach),
      );
      for (const cluster of this.#cells.get(cell) ?? []) {
        const { seed } = cluster;
        const square = (seed[0] - east) ** 2 + (seed[1] - north) ** 2 + (seed[2] - up) ** 2;
        if (square <= least) [found, least] = [cluster, square];
      }
    }
    return found;
  }
}

/**
 * Each baseline joins the nearest group whose first member is within half the tolerance, or starts
 * one. Groups come in the order of their first members.
 */
export function groupRedundant(
  baselines: Baseline[],
  vectors: Vector3[],
  { tolerance = 1, conjugates = true }: RedundancyOptions = {},
): RedundantGroup[] {
  if (!(tolerance > 0))
    throw new InputError(`Expected a positive tolerance, found ${tolerance} m.`);
  const grid = new SeedGrid(tolerance / 2);
  const clusters: Cluster[] = [];
  baselines.forEach((baseline, index) => {
    let isReversed = conjugates && leadingSign(vectors[index], tolerance) < 0;
    const oriented = (): Vector3 => (isReversed ? scale(vectors[index], -1) : vectors[index]);
    let cluster = grid.nearest(oriented());
    if (!cluster && conjugates) {
      cluster = grid.nearest(scale(oriented(), -1));
      if (cluster) isReversed = !isReversed;
    }
    if (!cluster) {
      cluster = { seed: oriented(), total: [0, 0, 0], members: [] };
      clusters.push(cluster);
      grid.add(cluster);
    }
    cluster.total = add(cluster.total, oriented());
    cluster.members.push({ baseline, isReversed });
  });
  return clusters.map(({ total, members }) => {
    members.sort((a, b) => baselineKey(...a.baseline) - baselineKey(...b.baseline));
    return {
      vector: scale(total, 1 / members.length),
      baselines: members.map(({ baseline }) => baseline),
      isReversed: members.map(({ isReversed }) => isReversed),
    };
  });
}

/** Every pair of a telescope's antennas, autocorrelations too, with data or without. */
export function redundantGroupsOfArray(
  telescope: Telescope,
  options: RedundancyOptions = {},
): RedundantGroup[] {
  const numbers = telescope.antennas.map(({ number }) => number);
  const baselines = numbers.flatMap((first, place) =>
    numbers.slice(place).map((second): Baseline => [first, second]),
  );
  return groupRedundant(baselines, baselines.map(baselineVectorFinder(telescope)), options);
}

export interface DataRedundancyOptions extends RedundancyOptions {
  /** By default from each baseline's first uvw, turned back to east, north and up. */
  vectorsFrom?: 'antennas' | 'uvw';
}

/** The baselines that have data. */
export function redundantGroupsOfData(
  geometry: Geometry,
  options: DataRedundancyOptions = {},
): RedundantGroup[] {
  const { rows, telescope } = geometry;
  const { values, ofRow } = baselineAxis(rows);
  const firstRows = new Map<number, number>();
  for (let row = 0; firstRows.size < values.length; row++) {
    if (!firstRows.has(ofRow[row])) firstRows.set(ofRow[row], row);
  }
  const baselines = Array.from(firstRows.keys(), (place) => values[place]);
  const [axesOf, horizon] = [axesFinder(geometry), horizonAxes(telescope.site)];
  const vectors =
    options.vectorsFrom === 'antennas'
      ? baselines.map(baselineVectorFinder(telescope))
      : Array.from(firstRows.values(), (row) =>
          transform(horizon, transform(transpose(axesOf(row)), vectorAt(rows.uvw, row))),
        );
  return groupRedundant(baselines, vectors, options);
}
