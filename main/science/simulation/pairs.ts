import { JONES_LENGTH } from '../beams/beam.ts';
import { gather, type Indices } from '../numerics/indices.ts';

/** x₂ − x₁, as [pair][3]. */
export function pairVectors(positions: Float64Array, pairs: Int32Array): Float64Array {
  const vectors = new Float64Array((3 * pairs.length) / 2);
  for (let at = 0, to = 0; at < pairs.length; at += 2) {
    for (let axis = 0; axis < 3; axis++) {
      vectors[to++] = positions[3 * pairs[at + 1] + axis] - positions[3 * pairs[at] + axis];
    }
  }
  return vectors;
}

/** The antenna pairs between two beams, whichever way round. They share a source's weight. */
export interface BeamPair {
  first: number;
  second: number;
  members: Indices;
  /** For each member, −1 if its antennas have the beams the other way round, and otherwise 1. */
  senses: Int32Array;
  /** [member][3] */
  vectors: Float64Array;
}

export function beamPairsOf(
  positions: Float64Array,
  pairs: Int32Array,
  beamOfAntenna: Int32Array,
): BeamPair[] {
  const groups = new Map<number, { first: number; second: number; list: number[] }>();
  for (let pair = 0; 2 * pair < pairs.length; pair++) {
    const [a, b] = [beamOfAntenna[pairs[2 * pair]], beamOfAntenna[pairs[2 * pair + 1]]];
    const [first, second] = [Math.min(a, b), Math.max(a, b)];
    const key = (second * (second + 1)) / 2 + first;
    const group = groups.get(key) ?? { first, second, list: [] };
    groups.set(key, group);
    group.list.push(pair);
  }
  return Array.from(groups.values(), ({ first, second, list }) => {
    const members = Int32Array.from(list);
    const senses = members.map((pair) => (beamOfAntenna[pairs[2 * pair]] === first ? 1 : -1));
    return {
      first,
      second,
      members,
      senses,
      vectors: pairVectors(positions, gather(pairs, members, 2)),
    };
  });
}

/** A Bᴴ for each source. All are [source][2][2][real, imaginary]. */
export function timesAdjoint(a: Float64Array, b: Float64Array, product: Float64Array): void {
  for (let to = 0; to < product.length; to += 2) {
    const matrix = to - (to % JONES_LENGTH);
    const [i, j] = [matrix + (to & 4), matrix + 2 * (to & 2)];
    product[to] = a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3];
    product[to + 1] = a[i + 1] * b[j] - a[i] * b[j + 1] + a[i + 3] * b[j + 2] - a[i + 2] * b[j + 3];
  }
}

/**
 * Adds P + iQ, from the sums P and Q over the real and imaginary parts of each element of a beam
 * pair's weight. The other way round, the weight is its adjoint.
 *
 * @param parts [member][2][2][P, Q][real, imaginary]
 * @param sums [pair][2][2][real, imaginary]
 */
export function addBeamPair(
  { members, senses }: BeamPair,
  parts: Float64Array,
  sums: Float64Array,
): void {
  members.forEach((pair, member) => {
    const sense = senses[member];
    for (let entry = 0; entry < 4; entry++) {
      const own = sense < 0 && entry % 3 !== 0 ? 3 - entry : entry;
      const from = 2 * JONES_LENGTH * member + 4 * own;
      const to = JONES_LENGTH * pair + 2 * entry;
      sums[to] += parts[from] - sense * parts[from + 3];
      sums[to + 1] += parts[from + 1] + sense * parts[from + 2];
    }
  });
}
