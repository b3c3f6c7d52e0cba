import { SPEED_OF_LIGHT, TURN } from '../constants.ts';
import type { Feed } from '../telescopes/telescope.ts';
import { JONES_LENGTH, ROW_LENGTH } from './jones.ts';
import { type Pointing, pointingVector } from './pointed-gaussian.ts';

/** An MWA tile has four rows of four dipoles, counted along each row from the north-west corner. */
const SIDE = 4;
export const DIPOLE_COUNT = SIDE * SIDE;
export const DIPOLE_SPACING = 1.1;
export const DELAY_STEP = 435e-12;

/** The beamformer's setting for a dipole that is switched off. */
export const DEAD_DELAY = 32;

/** Each is [east-west, north-south][dipole]. */
export interface Beamformer {
  /** In steps of 435 ps. */
  delays: number[];
  amplitudes: number[];
}

/** Short dipoles over a ground screen that do not affect one another, as in the RTS. */
export interface AnalyticTile extends Beamformer {
  kind: 'mwa-analytic';
  height: number;
}

/** Sixteen values serve both polarizations. A dead dipole gets no amplitude. */
export function beamformer(delays: number[] = [0], amplitudes: number[] = [1]): Beamformer {
  const all = (values: number[]): number[] =>
    Array.from({ length: 2 * DIPOLE_COUNT }, (_, dipole) => values[dipole % values.length]);
  const steps = all(delays);
  return {
    delays: steps,
    amplitudes: all(amplitudes).map((gain, dipole) => (steps[dipole] === DEAD_DELAY ? 0 : gain)),
  };
}

/** The whole steps that steer a tile nearest to a pointing. Low ones need more than it has. */
export function steeringDelays(pointing: Pointing): number[] {
  const [east, north] = pointingVector(pointing);
  const paths = Array.from(
    { length: DIPOLE_COUNT },
    (_, dipole) => DIPOLE_SPACING * (east * (dipole % SIDE) - north * Math.floor(dipole / SIDE)),
  );
  const shortest = Math.min(...paths);
  return paths.map((path) => Math.round((path - shortest) / SPEED_OF_LIGHT / DELAY_STEP));
}

/** 0 for a feed that lies east-west, and 1 for one that lies north-south. */
export const polarizationOfFeed = ({ angle }: Feed): number =>
  Math.abs(Math.sin(angle)) > Math.SQRT1_2 ? 0 : 1;

/**
 * a exp(−2πi ν τ) for one polarization, with τ counted from `referenceDelay`.
 *
 * @returns [dipole][real, imaginary]
 */
export function excitations(
  { delays, amplitudes }: Beamformer,
  polarization: number,
  frequency: number,
  referenceDelay = 0,
): Float64Array {
  return new Float64Array(2 * DIPOLE_COUNT).map((_, at) => {
    const dipole = polarization * DIPOLE_COUNT + (at >> 1);
    const phase = -TURN * frequency * DELAY_STEP * (delays[dipole] - referenceDelay);
    return amplitudes[dipole] * (at % 2 === 0 ? Math.cos(phase) : Math.sin(phase));
  });
}

/** A dipole and its image in the screen: sin(kh cos θ) / sin kh, which is 1 at the zenith. */
export function groundScreenGain(
  height: number,
  frequency: number,
): (east: number, north: number, up: number) => number {
  const phase = (TURN * height * frequency) / SPEED_OF_LIGHT;
  const atZenith = Math.sin(phase);
  return (_east, _north, up) => (up > 0 ? Math.sin(phase * up) / atZenith : 0);
}

/** exp(i · phase · k) for k = −3/2, −1/2, 1/2 and 3/2. */
function fillPhasors(phase: number, phasors: Float64Array): void {
  const cos = Math.cos(phase / 2);
  const sin = Math.sin(phase / 2);
  phasors[0] = phasors[6] = cos * (4 * cos * cos - 3);
  phasors[7] = sin * (3 - 4 * sin * sin);
  phasors[1] = -phasors[7];
  phasors[2] = phasors[4] = cos;
  phasors[3] = -sin;
  phasors[5] = sin;
}

/** Each feed's excitations over the number of dipoles, with the tile's centre as the phase centre. */
export function uncoupledCurrents(
  tile: Beamformer & { feeds: Feed[] },
  frequency: number,
): Float64Array[] {
  const live = tile.delays.filter((delay) => delay !== DEAD_DELAY);
  const meanDelay = live.reduce((sum, delay) => sum + delay / live.length, 0);
  return tile.feeds.map((feed) =>
    excitations(tile, polarizationOfFeed(feed), frequency, meanDelay).map(
      (part) => part / DIPOLE_COUNT,
    ),
  );
}

/**
 * Multiplies each feed's row by Σ I exp(i k·r) over its dipoles.
 *
 * @param currents for each feed, [dipole][real, imaginary]
 */
export function applyArrayFactor(
  currents: Float64Array[],
  directions: Float64Array,
  frequency: number,
  jones: Float64Array,
): void {
  const step = (TURN * DIPOLE_SPACING * frequency) / SPEED_OF_LIGHT;
  const [columns, rows] = [new Float64Array(2 * SIDE), new Float64Array(2 * SIDE)];
  for (let at = 0; at < directions.length; at += 3) {
    fillPhasors(step * directions[at], columns);
    fillPhasors(-step * directions[at + 1], rows);
    for (let feed = 0; feed < currents.length; feed++) {
      const drive = currents[feed];
      let real = 0;
      let imaginary = 0;
      for (let row = 0, from = 0; row < 2 * SIDE; row += 2) {
        let rowReal = 0;
        let rowImaginary = 0;
        for (let column = 0; column < 2 * SIDE; column += 2, from += 2) {
          rowReal += drive[from] * columns[column] - drive[from + 1] * columns[column + 1];
          rowImaginary += drive[from] * columns[column + 1] + drive[from + 1] * columns[column];
        }
        real += rowReal * rows[row] - rowImaginary * rows[row + 1];
        imaginary += rowReal * rows[row + 1] + rowImaginary * rows[row];
      }
      const start = (JONES_LENGTH * at) / 3 + ROW_LENGTH * feed;
      for (let to = start; to < start + ROW_LENGTH; to += 2) {
        const before = jones[to];
        jones[to] = before * real - jones[to + 1] * imaginary;
        jones[to + 1] = before * imaginary + jones[to + 1] * real;
      }
    }
  }
}
