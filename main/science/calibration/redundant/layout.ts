import { itrfOffsetToEnu } from '../../astrometry/site.ts';
import type { Vector3 } from '../../numerics/vectors.ts';
import { type Baseline, baselineAxis, baselineKey, timeAxis } from '../../visibilities/axes.ts';
import { baselineVectorFinder } from '../../visibilities/conjugate.ts';
import { type Groups, groupByRank } from '../../visibilities/groups.ts';
import type { VisibilityMetadata } from '../../visibilities/metadata.ts';
import { groupRedundant } from '../../visibilities/redundancy/groups.ts';
import { positionFinder } from '../../visibilities/uvw.ts';
import { type Graph, graphOf } from './graph.ts';

/** A dataset's rows, sorted into times and into redundant groups. */
export interface RedundantLayout {
  /** The numbers of the antennas with data, ascending. The graph knows them by their places. */
  antennas: Int32Array;
  /** East, north and up. */
  positions: Vector3[];
  graph: Graph;
  timeJd: Float64Array;
  rowsOfTime: Groups;
  /** The graph's baseline, or for an autocorrelation −1 − its antenna's place. */
  baselineOfRow: Int32Array;
}

const ascending = ([first, second]: Baseline): Baseline =>
  first < second ? [first, second] : [second, first];

/** Each group runs the way of its first baseline, taken from the lower number to the higher. */
export function redundantLayout(
  { rows, telescope }: VisibilityMetadata,
  tolerance: number,
): RedundantLayout {
  const held = baselineAxis(rows);
  const antennas = Int32Array.from(new Set(held.values.flat())).sort();
  const placeOf = new Map(Array.from(antennas, (antenna, place) => [antenna, place]));
  const crosses = held.values.filter(([first, second]) => first !== second).map(ascending);
  const pairs = [...new Map(crosses.map((pair) => [baselineKey(...pair), pair])).values()];
  const groups = groupRedundant(pairs, pairs.map(baselineVectorFinder(telescope)), { tolerance });
  const turned = groups.flatMap(({ baselines, isReversed }) =>
    baselines.map(([first, second], member): Baseline =>
      isReversed[member] === isReversed[0] ? [first, second] : [second, first],
    ),
  );
  const starts = new Int32Array(groups.length + 1);
  groups.forEach(({ baselines }, group) => (starts[group + 1] = starts[group] + baselines.length));
  const ends = Int32Array.from(turned.flat(), (antenna) => placeOf.get(antenna) ?? 0);
  const baselineOf = new Map(turned.map((pair, place) => [baselineKey(...ascending(pair)), place]));
  const roles = held.values.map(
    (pair) => baselineOf.get(baselineKey(...ascending(pair))) ?? -1 - (placeOf.get(pair[0]) ?? 0),
  );
  const times = timeAxis(rows);
  const positionOf = positionFinder(telescope);
  return {
    antennas,
    positions: Array.from(antennas, (antenna) =>
      itrfOffsetToEnu(telescope.site, positionOf(antenna)),
    ),
    graph: graphOf({ antennaCount: antennas.length, ends, starts }),
    timeJd: times.values,
    rowsOfTime: groupByRank(times.ofRow, times.values.length),
    baselineOfRow: held.ofRow.map((pair) => roles[pair]),
  };
}
