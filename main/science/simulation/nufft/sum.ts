import type { DirectSum } from '../../../../native/simulation.ts';
import { JONES_LENGTH } from '../../beams/beam.ts';
import { bytesOf } from '../../numerics/bytes.ts';
import { addBeamPair, type BeamPair, beamPairsOf, pairVectors, timesAdjoint } from '../pairs.ts';
import { scratch } from '../scratch.ts';
import { type Frame, framesOf } from './frames.ts';
import type { NufftSettings } from './plan.ts';
import { transformSlice } from './slice.ts';

let latest: { positions: Float64Array; pairs: Int32Array; frames: Frame[] } | undefined;

const areSame = (a: ArrayBufferView, b: ArrayBufferView): boolean =>
  Buffer.compare(bytesOf(a), bytesOf(b)) === 0;

/** A thread's pieces mostly have the same baselines, one after another. */
function framesOfPairs(positions: Float64Array, pairs: Int32Array): Frame[] {
  if (!latest || !areSame(latest.positions, positions) || !areSame(latest.pairs, pairs)) {
    const frames = framesOf(pairVectors(positions, pairs));
    latest = { positions: positions.slice(), pairs: pairs.slice(), frames };
  }
  return latest.frames;
}

/** The direct sum's results within a tolerance, from non-uniform FFTs. */
export class NufftSum implements DirectSum {
  readonly #positions: Float64Array;
  readonly #pairs: Int32Array;
  readonly #settings: NufftSettings;
  readonly #checkpoint: () => void;
  #frames?: Frame[];
  #beamPairs?: (BeamPair & { frames: Frame[] })[];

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
    this.#frames ??= framesOfPairs(this.#positions, this.#pairs);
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
    this.#beamPairs ??= beamPairsOf(this.#positions, this.#pairs, beamOfAntenna).map((group) => ({
      ...group,
      frames: framesOf(group.vectors),
    }));
    const length = (JONES_LENGTH * directions.length) / 3;
    const weights = scratch('nufft weights', length);
    const sky = { directions, wavelength, weights, count: JONES_LENGTH };
    sums.fill(0);
    for (const group of this.#beamPairs) {
      const { first, second, members, frames } = group;
      timesAdjoint(left.subarray(first * length), right.subarray(second * length), weights);
      const parts = scratch('nufft parts', 2 * JONES_LENGTH * members.length);
      transformSlice(frames, sky, this.#settings, parts, this.#checkpoint);
      addBeamPair(group, parts, sums);
    }
  }

  release(): void {
    this.#frames = this.#beamPairs = undefined;
  }
}
