import type { DirectSum } from '../../../../native/simulation.ts';
import { JONES_LENGTH } from '../../beams/beam.ts';
import { gather } from '../../numerics/indices.ts';
import { scratch } from '../scratch.ts';
import { type Frame, framesOf } from './frames.ts';
import type { NufftSettings } from './plan.ts';
import { transformSlice } from './slice.ts';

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

/** The pairs between two beams, whichever way round. */
interface BeamPair {
  first: number;
  second: number;
  members: number[];
  frames: Frame[];
}

/** A Bᴴ for each source. All are [source][2][2][real, imaginary]. */
function timesAdjoint(a: Float64Array, b: Float64Array, product: Float64Array): void {
  for (let to = 0; to < product.length; to += 2) {
    const matrix = to - (to % JONES_LENGTH);
    const [i, j] = [matrix + (to & 4), matrix + 2 * (to & 2)];
    product[to] = a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3];
    product[to + 1] = a[i + 1] * b[j] - a[i] * b[j + 1] + a[i + 3] * b[j + 2] - a[i + 2] * b[j + 3];
  }
}

/** The direct sum's results within a tolerance, from non-uniform FFTs. */
export class NufftSum implements DirectSum {
  readonly #positions: Float64Array;
  readonly #pairs: Int32Array;
  readonly #settings: NufftSettings;
  readonly #checkpoint: () => void;
  #frames?: Frame[];
  #beamPairs?: BeamPair[];

  constructor(
    positions: Float64Array,
    pairs: Int32Array,
    settings: NufftSettings,
    checkpoint: () => void,
  ) {
    this.#positions = positions;
    this.#pairs = pairs;
    this.#settings = settings;
    this.#checkpoint = checkpoint;
  }

  weighted(
    directions: Float64Array,
    wavelength: number,
    weights: Float64Array,
    count: number,
    sums: Float64Array,
  ): void {
    this.#frames ??= framesOf(pairVectors(this.#positions, this.#pairs));
    const sky = { directions, wavelength, weights, count };
    transformSlice(this.#frames, sky, this.#settings, sums, this.#checkpoint);
  }

  /** One transform for each pair of beams. `beamOfAntenna` must be the same at every call. */
  withJones(
    directions: Float64Array,
    wavelength: number,
    beamOfAntenna: Int32Array,
    left: Float64Array,
    right: Float64Array,
    sums: Float64Array,
  ): void {
    this.#beamPairs ??= this.#groupByBeams(beamOfAntenna);
    const length = (JONES_LENGTH * directions.length) / 3;
    const weights = scratch('nufft weights', length);
    const sky = { directions, wavelength, weights, count: JONES_LENGTH };
    for (const { first, second, members, frames } of this.#beamPairs) {
      timesAdjoint(left.subarray(first * length), right.subarray(second * length), weights);
      const parts = scratch('nufft parts', 2 * JONES_LENGTH * members.length);
      transformSlice(frames, sky, this.#settings, parts, this.#checkpoint);
      members.forEach((pair, member) => {
        // With the beams the other way round, the weight is this one's adjoint.
        const sign = beamOfAntenna[this.#pairs[2 * pair]] === first ? 1 : -1;
        for (let entry = 0; entry < 4; entry++) {
          const own = sign < 0 && entry % 3 !== 0 ? 3 - entry : entry;
          const [from, to] = [2 * JONES_LENGTH * member + 4 * own, JONES_LENGTH * pair + 2 * entry];
          sums[to] = parts[from] - sign * parts[from + 3];
          sums[to + 1] = parts[from + 1] + sign * parts[from + 2];
        }
      });
    }
  }

  release(): void {
    this.#frames = this.#beamPairs = undefined;
  }

  #groupByBeams(beamOfAntenna: Int32Array): BeamPair[] {
    const pairs = this.#pairs;
    const groups = new Map<number, Omit<BeamPair, 'frames'>>();
    for (let pair = 0; 2 * pair < pairs.length; pair++) {
      const [a, b] = [beamOfAntenna[pairs[2 * pair]], beamOfAntenna[pairs[2 * pair + 1]]];
      const [first, second] = [Math.min(a, b), Math.max(a, b)];
      const key = (second * (second + 1)) / 2 + first;
      const group = groups.get(key) ?? { first, second, members: [] };
      groups.set(key, group);
      group.members.push(pair);
    }
    return [...groups.values()].map((group) => {
      const own = gather(pairs, Int32Array.from(group.members), 2);
      return { ...group, frames: framesOf(pairVectors(this.#positions, own)) };
    });
  }
}
