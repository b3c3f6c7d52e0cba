import { seededRandom } from '../../science/numerics/random.ts';
import { type Average, averageTimes, type Resampling } from '../../science/spectra/averages.ts';
import type { Band } from '../../science/spectra/band.ts';
import { BaselineSum, multiply, type Products } from '../../science/spectra/products.ts';
import { DelayTransform } from '../../science/spectra/transform.ts';
import type { VisibilityBlock } from '../../science/visibilities/dataset.ts';
import type { Cancellable } from '../framework/task.ts';

/** What one dataset has of a group, over some times. Each row is a baseline at a time. */
export interface Slab {
  block: VisibilityBlock;
  rows: { baseline: number; time: number; isReversed: boolean; seconds: number }[];
  /** For each polarization of the spectrum: its place in the block, forwards and reversed. */
  polarizations: { places: [number, number]; gain: number; correlations: number }[];
}

export interface Piece {
  band: Band;
  slabs: Slab[];
  baselineCount: number;
  /** The end is excluded. */
  times: [number, number];
  matrixPlace: number;
  selfProducts: boolean;
  maxFlagged: number;
  /** The seed, the window and the group. */
  stream: [number, number, number];
}

/** One polarization at one time. */
export interface Snapshot {
  products?: Products;
  /** [baseline][dataset][real, imaginary], scaled so that a product of two is a power. */
  transforms: Float32Array;
  /** Of the spectra that were used: their number, and their channels that were not flagged. */
  usedCount: number;
  keptCount: number;
}

function snapshotOf(
  piece: Piece,
  transform: DelayTransform,
  time: number,
  polarization: number,
): Snapshot {
  const { band, slabs, matrixPlace } = piece;
  const { length } = band.delays;
  const at = 2 * ((matrixPlace + length - (length >> 1)) % length);
  const transforms = new Float32Array(2 * slabs.length * piece.baselineCount).fill(NaN);
  let [usedCount, keptCount] = [0, 0];
  const sums = slabs.map(({ block, rows, polarizations }, side) => {
    const { places, gain, correlations } = polarizations[polarization];
    const random = seededRandom(...piece.stream, time, polarization, side);
    const sum = new BaselineSum(length);
    rows.forEach(({ baseline, time: own, isReversed, seconds }, row) => {
      const place = places[Number(isReversed)];
      if (own !== time || place < 0) return;
      const track = { block, row, polarization: place, isReversed, gain };
      if (!transform.take({ ...track, seconds: seconds * correlations }, random)) return;
      sum.add(transform);
      let response = 0;
      for (let channel = 0; channel < length; channel++) {
        response += band.response[channel] * transform.isKept[channel];
        keptCount += transform.isKept[channel];
      }
      usedCount++;
      const to = 2 * (baseline * slabs.length + side);
      transforms[to] = transform.values[at] / Math.sqrt(response);
      transforms[to + 1] = transform.values[at + 1] / Math.sqrt(response);
    });
    return sum;
  });
  return { products: multiply(sums, band, piece.selfProducts), transforms, usedCount, keptCount };
}

/** @returns [polarization][time] */
export function multiplyPiece(piece: Piece, job: Cancellable): Snapshot[][] {
  const transform = new DelayTransform(piece.band, piece.maxFlagged);
  const [start, end] = piece.times;
  return piece.slabs[0].polarizations.map((_, polarization) =>
    Array.from({ length: end - start }, (_, offset) => {
      job.checkpoint();
      return snapshotOf(piece, transform, start + offset, polarization);
    }),
  );
}

export const averageGroup = (input: Resampling & { products: Products[] }): Average =>
  averageTimes(input.products, input);
