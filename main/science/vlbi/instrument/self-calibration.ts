// Gains can make up for much of a change in the sky: moving an image turns every station's phase.
// The posterior is then a long, thin and curved ridge, along which chains creep. Counting each gain
// from where self-calibration on the present sky would put it straightens the ridge. Every shift
// depends on the sky and on gains shifted before it, so the Jacobian is 1.

import { TURN } from '../../constants.ts';
import { varianceOf } from '../closures.ts';
import { blockPrecision } from '../likelihoods/block-precision.ts';
import { LEAST_POWER } from '../likelihoods/product.ts';
import { amplitudeOf, groupedBy, type Measurement } from '../observation.ts';
import type { PriorDescription } from '../prior-families.ts';

/** A measurement, and where in θ its two stations' values of one quantity lie. */
export interface Link {
  row: number;
  measurement: Measurement;
  slots: [number, number];
}

export interface GainShift {
  /** Turns offsets into gains, in place. Returns what that adds to the log prior. */
  apply(theta: Float64Array, ideal: Float64Array): number;
  /** After `apply`: makes a gradient by the gains one by the offsets, and adds to that by the sky. */
  pullBack(ideal: Float64Array, idealGradient: Float64Array, thetaGradient: Float64Array): void;
  /** Turns gains into offsets, in place. */
  undo(theta: Float64Array, ideal: Float64Array): void;
}

type PriorAt = (slot: number) => PriorDescription | undefined;

/** More amplitudes than this that depend on each other are left as they are. */
const LARGEST_GROUP = 64;

function isWholeTurn(prior?: PriorDescription): boolean {
  const [lower = -Math.PI, upper = Math.PI] = prior?.arguments ?? [];
  return prior?.family === 'uniformAngle' && Math.abs(upper - lower - TURN) < 1e-9;
}

/** Disjoint sets of slots, each known by one of its members. */
function slotSets(): { find(slot: number): number; join(a: number, b: number): void } {
  const parents = new Map<number, number>();
  function find(slot: number): number {
    let root = slot;
    while (parents.has(root)) root = parents.get(root) ?? root;
    if (root !== slot) parents.set(slot, root);
    return root;
  }
  return { find, join: (a, b) => void (find(a) !== find(b) && parents.set(find(a), find(b))) };
}

interface Branch {
  /** In the visibilities. */
  at: number;
  parent: number;
  child: number;
  sign: number;
}

/** The best-measured baselines that join each free phase to a held one, parents first. */
function strongestTree(links: Link[], isFree: (slot: number) => boolean): Branch[] {
  const sets = slotSets();
  const held = links.flatMap(({ slots }) => slots.filter((slot) => !isFree(slot)));
  for (const slot of held) sets.join(slot, held[0]);
  const branches = new Map<number, Branch[]>();
  const ranked = links.toSorted((a, b) => varianceOf(a.measurement) - varianceOf(b.measurement));
  for (const { row, slots } of ranked) {
    if (sets.find(slots[0]) === sets.find(slots[1])) continue;
    sets.join(...slots);
    slots.forEach((parent, side) => {
      const branch = { at: 2 * row, parent, child: slots[1 - side], sign: 1 - 2 * side };
      branches.set(parent, [...(branches.get(parent) ?? []), branch]);
    });
  }
  const reached = new Set(held);
  const tree: Branch[] = [];
  function grow(slot: number): void {
    reached.add(slot);
    for (const branch of branches.get(slot) ?? []) {
      if (reached.has(branch.child)) continue;
      tree.push(branch);
      grow(branch.child);
    }
  }
  for (const slot of [...held, ...branches.keys()]) grow(slot);
  return tree;
}

/**
 * φ = offset + φ(parent) ± arg V, so that the offset is the observed phase of one strong baseline,
 * whatever the sky. It takes phases that are uniform over a turn, whose prior this leaves as it is.
 */
export function phaseShift(links: Link[], priorAt: PriorAt): GainShift | undefined {
  const tree = strongestTree(
    links.filter(({ measurement }) => !measurement.isAmplitudeOnly),
    (slot) => isWholeTurn(priorAt(slot)),
  );
  if (tree.length === 0) return undefined;
  const leavesFirst = tree.toReversed();
  const lowest = new Map(tree.map(({ child }) => [child, priorAt(child)?.arguments[0]]));
  function turn(theta: Float64Array, ideal: Float64Array, branch: Branch, way: 1 | -1): void {
    const { at, parent, child, sign } = branch;
    const lower = lowest.get(child) ?? -Math.PI;
    const phase =
      theta[child] + way * (theta[parent] + sign * Math.atan2(ideal[at + 1], ideal[at]));
    theta[child] = phase - TURN * Math.floor((phase - lower) / TURN);
  }
  return {
    apply(theta, ideal) {
      for (const branch of tree) turn(theta, ideal, branch, 1);
      return 0;
    },
    pullBack(ideal, idealGradient, thetaGradient) {
      for (const { at, parent, child, sign } of leavesFirst) {
        const power = ideal[at] ** 2 + ideal[at + 1] ** 2 + LEAST_POWER;
        const pull = (sign * thetaGradient[child]) / power;
        idealGradient[at] -= pull * ideal[at + 1];
        idealGradient[at + 1] += pull * ideal[at];
        thetaGradient[parent] += thetaGradient[child];
      }
    },
    undo(theta, ideal) {
      for (const branch of leavesFirst) turn(theta, ideal, branch, -1);
    },
  };
}

/** The slots that baselines tie together. */
function groupsOf(links: Link[], isFree: (slot: number) => boolean): number[][] {
  const sets = slotSets();
  for (const { slots } of links) if (slots.every(isFree)) sets.join(...slots);
  const free = [...new Set(links.flatMap(({ slots }) => slots))].filter(isFree);
  return groupedBy(free, (slot) => String(sets.find(slot)))
    .filter(({ length }) => length <= LARGEST_GROUP)
    .map((group) => group.map((index) => free[index]));
}

/**
 * ln |g| = offset + (GᵀWG + P)⁻¹ GᵀW ln |data / V|, the least-squares gains, with G the stations of
 * each baseline, W its (|data|/σ)² and P the precision of the priors. It takes those that are normal.
 */
export function amplitudeShift(links: Link[], priorAt: PriorAt): GainShift | undefined {
  const groups = groupsOf(links, (slot) => {
    const prior = priorAt(slot);
    return prior?.family === 'normal' && (prior.lower ?? prior.upper) === undefined;
  });
  const slots = groups.flat();
  if (slots.length === 0) return undefined;
  const [means, sds] = [0, 1].map((at) =>
    Float64Array.from(slots, (slot) => priorAt(slot)?.arguments[at] ?? NaN),
  );
  const places = new Map(slots.map((slot, place) => [slot, place]));
  // Gains that are not shifted share a spare place at the end.
  const placeOf = (slot: number): number => places.get(slot) ?? slots.length;
  const baselines = links.map(({ row, measurement, slots: ends }) => {
    // σ² is added to both powers, so that a null of the sky is no pole.
    const floor = measurement.intensity.sigma ** 2;
    const power = amplitudeOf(measurement.intensity) ** 2 + floor;
    const [first, second] = ends.map(placeOf);
    return { at: 2 * row, first, second, floor, power, weight: 1 / varianceOf(measurement) };
  });
  const normal = new Map<string, number>(slots.map((_, at) => [`${at} ${at}`, sds[at] ** -2]));
  for (const { first, second, weight } of baselines) {
    for (const key of [first, second].flatMap((a) => [`${a} ${first}`, `${a} ${second}`])) {
      normal.set(key, (normal.get(key) ?? 0) + weight);
    }
  }
  const inverse = blockPrecision(
    groups.map((group) =>
      group.map((a) => group.map((b) => normal.get(`${placeOf(a)} ${placeOf(b)}`) ?? 0)),
    ),
  );
  const [sums, shifts, pulls, offsets] = [0, 1, 2, 3].map(() => new Float64Array(slots.length + 1));

  function solve(ideal: Float64Array): void {
    sums.fill(0);
    for (const { at, first, second, floor, power, weight } of baselines) {
      const term = (weight / 2) * Math.log(power / (ideal[at] ** 2 + ideal[at + 1] ** 2 + floor));
      sums[first] += term;
      sums[second] += term;
    }
    inverse.apply(sums, shifts);
  }
  return {
    apply(theta, ideal) {
      solve(ideal);
      let logPrior = 0;
      for (let k = 0; k < slots.length; k++) {
        offsets[k] = theta[slots[k]] - means[k];
        theta[slots[k]] += shifts[k];
        logPrior -= (shifts[k] * (offsets[k] + shifts[k] / 2)) / sds[k] ** 2;
      }
      return logPrior;
    },
    pullBack(ideal, idealGradient, thetaGradient) {
      for (let k = 0; k < slots.length; k++) {
        thetaGradient[slots[k]] -= shifts[k] / sds[k] ** 2;
        sums[k] = thetaGradient[slots[k]] - offsets[k] / sds[k] ** 2;
      }
      inverse.apply(sums, pulls);
      for (const { at, first, second, floor, weight } of baselines) {
        const power = ideal[at] ** 2 + ideal[at + 1] ** 2 + floor;
        const pull = (weight * (pulls[first] + pulls[second])) / power;
        idealGradient[at] -= pull * ideal[at];
        idealGradient[at + 1] -= pull * ideal[at + 1];
      }
    },
    undo(theta, ideal) {
      solve(ideal);
      slots.forEach((slot, k) => (theta[slot] -= shifts[k]));
    },
  };
}
