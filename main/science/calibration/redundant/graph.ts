import type { GroupedBaselines } from '../../../../native/redundant.ts';
import { type Groups, groupByRank } from '../../visibilities/groups.ts';

/** Which antennas and which group each baseline ties together. */
export interface Graph extends GroupedBaselines {
  groupOf: Int32Array;
  /** For each antenna, its places in `ends`: half of one is a baseline, and its twin is `^ 1`. */
  endsOfAntenna: Groups;
}

export function graphOf(baselines: GroupedBaselines): Graph {
  const { antennaCount, ends, starts } = baselines;
  const groupOf = new Int32Array(ends.length / 2);
  for (let group = 0; group + 1 < starts.length; group++)
    groupOf.fill(group, starts[group], starts[group + 1]);
  return { ...baselines, groupOf, endsOfAntenna: groupByRank(ends, antennaCount) };
}

/** Weights of baselines, with zero for those that leave the chosen antennas. */
export function among({ ends }: Graph, weights: Float64Array, isChosen: Uint8Array): Float64Array {
  const kept = weights.slice();
  for (let baseline = 0; baseline < kept.length; baseline++)
    kept[baseline] *= isChosen[ends[2 * baseline]] & isChosen[ends[2 * baseline + 1]];
  return kept;
}

/** How many baselines of each group have weight. */
export function groupSizes({ groupOf, starts }: Graph, weights: Float64Array): Int32Array {
  const sizes = new Int32Array(starts.length - 1);
  for (let baseline = 0; baseline < weights.length; baseline++)
    if (weights[baseline] > 0) sizes[groupOf[baseline]]++;
  return sizes;
}

/** A baseline alone in its group says nothing of the gains. */
export function withoutLoners(graph: Graph, weights: Float64Array): Float64Array {
  const sizes = groupSizes(graph, weights);
  const kept = weights.slice();
  for (let baseline = 0; baseline < kept.length; baseline++)
    if (sizes[graph.groupOf[baseline]] < 2) kept[baseline] = 0;
  return kept;
}

/** The total weight of each antenna's baselines. */
export function antennaWeights({ antennaCount, ends }: Graph, weights: Float64Array): Float64Array {
  const totals = new Float64Array(antennaCount);
  for (let end = 0; end < ends.length; end++) totals[ends[end]] += weights[end >> 1];
  return totals;
}
