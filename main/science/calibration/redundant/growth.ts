// The equations x₁ ± x₂ + u = measured are solved by growing a set of known antennas. An antenna
// follows from a known one and a known group, and a group from two known antennas. Where nothing
// follows, an antenna is taken as given: a seed.

import { membersOf } from '../../visibilities/groups.ts';
import { antennaWeights, type Graph, groupSizes } from './graph.ts';

export interface Growth {
  /** Every antenna with a weighted baseline, the best supported first. */
  order: number[];
  seedCount: number;
}

/** The place of the greatest positive score of an unknown antenna, or −1. */
function bestUnknown(scores: Float64Array, isKnown: Uint8Array): number {
  let [best, greatest] = [-1, 0];
  for (let antenna = 0; antenna < scores.length; antenna++) {
    if (isKnown[antenna] || scores[antenna] <= greatest) continue;
    best = antenna;
    greatest = scores[antenna];
  }
  return best;
}

export function growthOf(graph: Graph, weights: Float64Array): Growth {
  const { antennaCount, ends, starts, groupOf, endsOfAntenna } = graph;
  const sizes = groupSizes(graph, weights);
  const totals = antennaWeights(graph, weights);
  const [isKnown, isGroupKnown] = [new Uint8Array(antennaCount), new Uint8Array(sizes.length)];
  const support = new Float64Array(antennaCount);
  /** The largest group that ties each antenna to a known one. */
  const reach = new Float64Array(antennaCount);
  const learnGroup = (group: number): void => {
    isGroupKnown[group] = 1;
    for (let end = 2 * starts[group]; end < 2 * starts[group + 1]; end++)
      if (isKnown[ends[end ^ 1]]) support[ends[end]] += weights[end >> 1];
  };
  const growth: Growth = { order: [], seedCount: 0 };
  for (;;) {
    const supported = bestUnknown(support, isKnown);
    let antenna = supported < 0 ? bestUnknown(reach, isKnown) : supported;
    if (antenna < 0) antenna = bestUnknown(totals, isKnown);
    if (antenna < 0) return growth;
    if (supported < 0) growth.seedCount++;
    growth.order.push(antenna);
    isKnown[antenna] = 1;
    for (const end of membersOf(endsOfAntenna, antenna)) {
      if (weights[end >> 1] === 0) continue;
      const other = ends[end ^ 1];
      const group = groupOf[end >> 1];
      reach[other] = Math.max(reach[other], sizes[group]);
      if (isGroupKnown[group]) support[other] += weights[end >> 1];
      else if (isKnown[other]) learnGroup(group);
    }
  }
}

/** How many times each seed enters each unknown. All are whole numbers. */
export interface Dependence {
  /** [antenna][seed] and [group][seed] */
  antennas: number[][];
  groups: number[][];
  /** The baselines whose equations do not hold for all values of the seeds, and the sum left. */
  relations: Map<number, number[]>;
}

/** @param sign that of x₂: +1 for log amplitudes, −1 for phases */
export function dependenceOf(
  { antennaCount, ends, starts, groupOf, endsOfAntenna }: Graph,
  weights: Float64Array,
  { order, seedCount }: Growth,
  sign: 1 | -1,
): Dependence {
  const zeros = (): number[] => new Array<number>(seedCount).fill(0);
  const unknown = zeros();
  const antennas = new Array<number[]>(antennaCount).fill(unknown);
  const groups = new Array<number[]>(starts.length - 1).fill(unknown);
  const relations = new Map<number, number[]>();
  const sum = zeros();
  const fillSum = (baseline: number): boolean => {
    const first = antennas[ends[2 * baseline]];
    const second = antennas[ends[2 * baseline + 1]];
    const group = groups[groupOf[baseline]];
    let isLeft = false;
    for (let seed = 0; seed < seedCount; seed++) {
      sum[seed] = first[seed] + sign * second[seed] + group[seed];
      isLeft ||= sum[seed] !== 0;
    }
    return isLeft;
  };
  const isClosed = (end: number): boolean =>
    weights[end >> 1] > 0 && antennas[ends[end ^ 1]] !== unknown;
  let nextSeed = 0;
  for (const antenna of order) {
    const own = membersOf(endsOfAntenna, antenna);
    const source = own.find((end) => isClosed(end) && groups[groupOf[end >> 1]] !== unknown);
    if (source === undefined) antennas[antenna] = zeros().with(nextSeed++, 1);
    else {
      fillSum(source >> 1);
      antennas[antenna] = sum.map((times) => (source & 1 ? -sign : -1) * times);
    }
    for (const end of own) {
      if (!isClosed(end)) continue;
      const isLeft = fillSum(end >> 1);
      const group = groupOf[end >> 1];
      if (groups[group] === unknown) groups[group] = sum.map((times) => -times);
      else if (isLeft) relations.set(end >> 1, [...sum]);
    }
  }
  return { antennas, groups, relations };
}
