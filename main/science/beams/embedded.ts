import { DEGREE, TURN } from '../constants.ts';
import { interpolationWeights, splineAxis } from '../numerics/b-spline.ts';
import type { Feed } from '../telescopes/telescope.ts';
import { evenAxis, ringDirections } from './grids.ts';
import { greatestModulus } from './jones.ts';
import { farField } from './spherical-waves.ts';
import { FREQUENCY_DEGREES, type FrequencyInterpolation } from './spectral-axis.ts';
import {
  type Beamformer,
  beamformer,
  DIPOLE_COUNT,
  excitations,
  polarizationOfFeed,
} from './tile.ts';

/** The field of each dipole of an MWA tile among its neighbours, as spherical waves. */
export interface EmbeddedCoefficients {
  file: string;
  /** Tells one reading of a file from another, on any thread. */
  id: string;
  /** All that the file offers. */
  available: Float64Array;
  /** Those that were read. */
  frequencies: Float64Array;
  /** Where each frequency's waves start, and where the last one's end. */
  starts: Float64Array;
  /** [frequency][east-west, north-south][dipole][wave], shared between threads. */
  waves: Float64Array;
}

/** The MWA's fully embedded element model (Sokolowski et al. 2017). */
export interface EmbeddedTile extends Beamformer {
  kind: 'mwa-embedded';
  coefficients: EmbeddedCoefficients;
  frequencyInterpolation: FrequencyInterpolation;
  /**
   * `zenith` divides each feed by what a whole tile with no delays gives there. A number divides by
   * the greatest Jones term on a grid of that many pixels a degree, as pyuvsim does.
   */
  normalisation: 'zenith' | 'none' | { pixelsPerDegree: number };
}

/** The waves of the whole tile at a tabulated frequency, for each polarization. */
function tileWaves(
  coefficients: EmbeddedCoefficients,
  channel: number,
  tile: Beamformer,
): Float64Array[] {
  const { frequencies, starts, waves } = coefficients;
  const length = (starts[channel + 1] - starts[channel]) / (2 * DIPOLE_COUNT);
  return [0, 1].map((polarization) => {
    const driven = excitations(tile, polarization, frequencies[channel]);
    const sum = new Float64Array(length);
    for (let dipole = 0; dipole < DIPOLE_COUNT; dipole++) {
      const [real, imaginary] = driven.subarray(2 * dipole);
      let from = starts[channel] + (polarization * DIPOLE_COUNT + dipole) * length;
      for (let to = 0; to < length; to += 2, from += 2) {
        sum[to] += real * waves[from] - imaginary * waves[from + 1];
        sum[to + 1] += real * waves[from + 1] + imaginary * waves[from];
      }
    }
    return sum;
  });
}

/** Within a degree of its peak, no tile's field falls this far. */
const NEAR_PEAK = 0.98;

/** Only the rings that come near the peak at every second degree are searched in full. */
function peakOnGrid(waves: Float64Array[], pixelsPerDegree: number): number {
  const field = farField(waves);
  const step = DEGREE / pixelsPerDegree;
  const peakOf = (zenithAngle: number, azimuths: Float64Array): number =>
    greatestModulus(field(ringDirections([zenithAngle], azimuths)));
  const rings = evenAxis(0, step, Math.floor(90 * pixelsPerDegree) + 1);
  const sparse = evenAxis(0, TURN / 180, 180);
  const rough = rings.map((ring) => peakOf(ring, sparse));
  const least = NEAR_PEAK * Math.max(...rough);
  const full = evenAxis(0, step, Math.floor(360 * pixelsPerDegree));
  return Math.max(...rings.map((ring, at) => (rough[at] < least ? 0 : peakOf(ring, full))));
}

function normalisedWaves(tile: EmbeddedTile, channel: number): Float64Array[] {
  const { coefficients, normalisation } = tile;
  const waves = tileWaves(coefficients, channel, tile);
  if (normalisation === 'none') return waves;
  if (normalisation !== 'zenith') {
    const peak = peakOnGrid(waves, normalisation.pixelsPerDegree) || 1;
    return waves.map((own) => own.map((value) => value / peak));
  }
  // At the zenith, φ̂ lies along the east-west dipoles and θ̂ along the others.
  const jones = farField(tileWaves(coefficients, channel, beamformer()))(Float64Array.of(0, 0, 1));
  const gains = [Math.hypot(jones[2], jones[3]), Math.hypot(jones[4], jones[5])];
  return waves.map((own, polarization) => own.map((value) => value / gains[polarization]));
}

/** About 40 MB for each thread. */
const MOST_KEPT = 1024;
const kept = new Map<string, Float64Array[]>();

function keptWaves(tile: EmbeddedTile, channel: number): Float64Array[] {
  const { coefficients, delays, amplitudes, normalisation } = tile;
  const key = JSON.stringify([coefficients.id, channel, normalisation, delays, amplitudes]);
  const waves = kept.get(key) ?? normalisedWaves(tile, channel);
  if (kept.size >= MOST_KEPT) kept.clear();
  kept.set(key, waves);
  return waves;
}

const NEGLIGIBLE_WEIGHT = 1e-12;

/** The field is linear in its waves, so to interpolate them in frequency is to interpolate it. */
export function fillEmbeddedJones(
  tile: EmbeddedTile & { feeds: Feed[] },
  directions: Float64Array,
  frequency: number,
  jones: Float64Array,
): void {
  const degree = FREQUENCY_DEGREES[tile.frequencyInterpolation];
  const weights = interpolationWeights(
    splineAxis(tile.coefficients.frequencies, degree),
    frequency,
  );
  const parts = [...weights.entries()]
    .filter(([, weight]) => Math.abs(weight) > NEGLIGIBLE_WEIGHT)
    .map(([channel, weight]) => ({ weight, waves: keptWaves(tile, channel) }));
  const length = Math.max(...parts.map(({ waves }) => waves[0].length));
  const blended = tile.feeds.map((feed) => {
    const sum = new Float64Array(length);
    for (const { weight, waves } of parts) {
      const own = waves[polarizationOfFeed(feed)];
      for (let at = 0; at < own.length; at++) sum[at] += weight * own[at];
    }
    return sum;
  });
  farField(blended)(directions, jones);
}
