import { type DirectSum, simulation } from '../../../native/simulation.ts';
import type { Observer } from '../astrometry/horizon.ts';
import {
  type Beam,
  dependsOnFrequency,
  evaluateJones,
  hasRealJones,
  isUnpolarized,
  JONES_LENGTH,
} from '../beams/beam.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import type { Matrix3 } from '../numerics/vectors.ts';
import type { Shapes } from '../sky/sky-model.ts';
import { type Spectra, stokesAt } from '../sky/spectra.ts';
import type { ComplexArray } from '../visibilities/dataset.ts';
import { apparentCoherency, expandSums, multiplyByCoherency } from './coherency.ts';
import { basisRotations, rotateStokes, sourcesAboveHorizon } from './local-sky.ts';
import type { NufftSettings } from './nufft/plan.ts';
import { NufftSum } from './nufft/sum.ts';
import { areOrthogonal, fitPerfectFeeds, reverseAzimuth } from './polarimetry.ts';
import { scratch } from './scratch.ts';
import { withShapes } from './shapes.ts';
import { seenByDish } from './steering.ts';
import { lap } from './stopwatch.ts';

/** Some baselines, and the antennas and beams that they use. */
export interface Subarray {
  /** [antenna][east, north, up] */
  positions: Float64Array;
  beams: Beam[];
  beamOfAntenna: Int32Array;
  /** [baseline][2], as indices into `positions`. */
  pairs: Int32Array;
}

/** A part of an observation, small enough to simulate in one go. */
export interface Piece {
  subarray: Subarray;
  /** Present if points go through the NUFFT. */
  nufft?: NufftSettings;
  observers: Observer[];
  /** At each time, where the beams do not face the zenith. */
  dishAxes?: Matrix3[];
  ignoresHorizon?: boolean;
  /** Whether polarization follows the IAU and not pyuvsim. */
  isIau?: boolean;
  frequencies: Float64Array;
  /** For each polarization wanted, 2 × first feed + second feed. */
  feedPairs: number[];
  spectra: Spectra;
  /** Absent for a sky of points. */
  shapes?: Shapes;
  isPolarized: boolean;
  /** The piece's sources are a run of those in `spectra`. */
  firstSource: number;
  /** Their unit vectors, [source][3]. */
  icrs: Float64Array;
}

/** How many real numbers tell a source's apparent coherency. None do if the beams differ. */
export function weightCount(beams: Beam[], isPolarized: boolean): 1 | 3 | 4 | undefined {
  if (beams.length > 1) return undefined;
  if (isUnpolarized(beams[0])) return 1;
  // With a real Jones matrix, only Stokes V makes xy complex.
  return isPolarized || !hasRealJones(beams[0]) ? 4 : 3;
}

/** Perfect feeds at right angles see the same of an unpolarized sky, and nothing in common. */
function hasNoCrossHands({ isIau, isPolarized, subarray: { beams } }: Piece): boolean {
  const isPlain = beams.length === 1 && isUnpolarized(beams[0]) && areOrthogonal(beams[0].feeds);
  return isIau === true && isPlain && !isPolarized;
}

/**
 * Sums one channel after another for sources in fixed directions, each as
 * [baseline][2][2][real, imaginary]. A beam is evaluated again only if it changes with frequency.
 */
function channelSummer(
  kernel: DirectSum,
  piece: Piece,
  directions: Float64Array,
  beamDirections: Float64Array,
): (frequency: number, stokes: Float64Array) => Float64Array {
  const { beams, beamOfAntenna, pairs } = piece.subarray;
  const fitsFeeds = piece.isIau === true && !hasNoCrossHands(piece);
  const fewest = weightCount(beams, piece.isPolarized);
  const count = fitsFeeds && fewest === 1 ? 4 : fewest;
  const length = (JONES_LENGTH * directions.length) / 3;
  const jones = scratch('jones', beams.length * length);
  const product = scratch('product', count ? 0 : beams.length * length);
  const weights = scratch('weights', ((count ?? 0) * directions.length) / 3);
  const sums = scratch('sums', (JONES_LENGTH * pairs.length) / 2);
  const parts = beams.map((beam, index) => ({
    beam,
    own: jones.subarray(index * length, (index + 1) * length),
    ownProduct: product.subarray(index * length, (index + 1) * length),
  }));
  let isFirst = true;
  return (frequency, stokes) => {
    for (const { beam, own, ownProduct } of parts) {
      if (isFirst || dependsOnFrequency(beam)) {
        evaluateJones(beam, beamDirections, frequency, own);
        if (fitsFeeds && isUnpolarized(beam)) fitPerfectFeeds(beam.feeds, beamDirections, own);
      }
      if (!count) multiplyByCoherency(own, stokes, ownProduct);
    }
    isFirst = false;
    lap('beams');
    const wavelength = SPEED_OF_LIGHT / frequency;
    if (count) {
      apparentCoherency(jones, stokes, count, weights);
      kernel.weighted(directions, wavelength, weights, count, sums);
      expandSums(sums, count);
    } else kernel.withJones(directions, wavelength, beamOfAntenna, product, jones, sums);
    lap('summing');
    return sums;
  };
}

/** An antenna's own parallel hands are real but for rounding, which pyuvdata objects to. */
function storeSlice(
  matrices: Float64Array,
  piece: Piece,
  target: ComplexArray,
  start: number,
): void {
  const {
    feedPairs,
    frequencies,
    subarray: { pairs },
  } = piece;
  const stride = 2 * frequencies.length * feedPairs.length;
  const skipsCrossHands = hasNoCrossHands(piece);
  for (let baseline = 0; 2 * baseline < pairs.length; baseline++) {
    const isAuto = pairs[2 * baseline] === pairs[2 * baseline + 1];
    for (let place = 0; place < feedPairs.length; place++) {
      if (skipsCrossHands && feedPairs[place] % 3 !== 0) continue;
      const from = JONES_LENGTH * baseline + 2 * feedPairs[place];
      const to = start + baseline * stride + 2 * place;
      target[to] = matrices[from];
      target[to + 1] = isAuto && feedPairs[place] % 3 === 0 ? 0 : matrices[from + 1];
    }
  }
}

/** @returns the places of a piece's sources in the whole sky */
function markRisen(local: Int32Array, firstSource: number, risen: Uint8Array): Int32Array {
  const sources = new Int32Array(local.length);
  for (let at = 0; at < local.length; at++) {
    sources[at] = firstSource + local[at];
    risen[sources[at]] = 1;
  }
  return sources;
}

/**
 * V₁₂ = Σ J₁ C J₂ᴴ exp(2πi (x₂ − x₁)·ŝ / λ) over the piece's sources that are above the horizon.
 *
 * @param visibilities [time][baseline][channel][polarization], whose type sets the precision
 * @param risen set to 1 for each source of `spectra` that is ever up
 */
export function simulateDirect(
  piece: Piece,
  visibilities: ComplexArray,
  risen: Uint8Array,
  checkpoint: () => void = () => undefined,
): void {
  const { observers, frequencies, feedPairs, icrs, subarray } = piece;
  const isDouble = visibilities instanceof Float64Array;
  const kernel = piece.nufft
    ? new NufftSum(subarray.positions, subarray.pairs, piece.nufft, checkpoint)
    : new (simulation().DirectSum)(subarray.positions, subarray.pairs, isDouble);
  const timeStride = subarray.pairs.length * frequencies.length * feedPairs.length;
  visibilities.fill(0, 0, observers.length * timeStride);
  observers.forEach((observer, time) => {
    const up = sourcesAboveHorizon(
      observer,
      icrs,
      scratch('directions', icrs.length),
      piece.ignoresHorizon,
    );
    const axes = piece.dishAxes?.[time];
    const local = axes
      ? seenByDish(up, axes, scratch('beam directions', up.directions.length))
      : { ...up, beamDirections: up.directions };
    if (local.sources.length === 0) return;
    const sources = markRisen(local.sources, piece.firstSource, risen);
    const rotations = piece.isPolarized ? basisRotations(observer, icrs, local, axes) : undefined;
    lap('positions');
    const spectra = scratch('spectra', 4 * sources.length * frequencies.length);
    stokesAt(piece.spectra, sources, frequencies, spectra);
    lap('spectra');
    const sum = withShapes(kernel, piece, observer, sources);
    const sumAt = channelSummer(sum, piece, local.directions, local.beamDirections);
    frequencies.forEach((frequency, channel) => {
      const stokes = spectra.subarray(
        4 * channel * sources.length,
        4 * (channel + 1) * sources.length,
      );
      if (rotations) rotateStokes(stokes, rotations);
      if (rotations && piece.isIau) reverseAzimuth(stokes);
      const start = time * timeStride + 2 * channel * feedPairs.length;
      storeSlice(sumAt(frequency, stokes), piece, visibilities, start);
      lap('storing');
    });
  });
  kernel.release();
}
