import { SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { type Average, fold, foldCount, foldedLength } from './averages.ts';
import type { Band } from './band.ts';

export const SPHERICAL_NAMES = ['k', 'power', 'error', 'noise', 'thermal_error'] as const;

export type Spherical = Record<(typeof SPHERICAL_NAMES)[number], Float64Array>;

/** k⊥ = 2π |b| / λX, at the middle of the band. */
export function kPerpendicular({ frequencies, across }: Band, length: number): number {
  const middle = (frequencies[0] + frequencies[frequencies.length - 1]) / 2;
  return (TURN * length * middle) / (SPEED_OF_LIGHT * across);
}

/**
 * The inverse-variance mean of the modes beyond the wedge, in shells of |k| one delay wide. A group
 * then gives about one mode to a shell, so the taper's correlations stay between shells.
 */
export class Shells {
  readonly #band: Band;
  readonly #buffer: number;
  readonly #weights: Float64Array;
  readonly #sums: Spherical;

  /** @param buffer seconds beyond the horizon that are left out too */
  constructor(band: Band, buffer: number) {
    const zeros = (): Float64Array => new Float64Array(foldedLength(band.delays.length));
    this.#band = band;
    this.#buffer = buffer;
    this.#weights = zeros();
    this.#sums = {
      k: zeros(),
      power: zeros(),
      error: zeros(),
      noise: zeros(),
      thermal_error: zeros(),
    };
  }

  add(average: Average, baselineLength: number): void {
    const { delays, kParallel } = this.#band;
    const [delayStep, kStep] = [delays[1] - delays[0], kParallel[1] - kParallel[0]];
    const across = kPerpendicular(this.#band, baselineLength);
    const [noise, sums] = [fold(average.noise), this.#sums];
    average.foldedPower.forEach((power, place) => {
      const k = Math.hypot(across, place * kStep);
      const shell = Math.round(k / kStep);
      const isInWedge = place * delayStep <= baselineLength / SPEED_OF_LIGHT + this.#buffer;
      if (isInWedge || shell >= noise.length) return;
      const weight = foldCount(place, delays.length) / average.thermalError ** 2;
      this.#weights[shell] += weight;
      sums.k[shell] += weight * k;
      sums.power[shell] += weight * power;
      sums.noise[shell] += weight * noise[place];
      sums.error[shell] += (weight * average.foldedError[place]) ** 2;
    });
  }

  /** NaN in an empty shell. */
  mean(): Spherical {
    const { k, power, error, noise } = this.#sums;
    const divided = (sums: Float64Array): Float64Array =>
      sums.map((sum, shell) => sum / this.#weights[shell]);
    return {
      k: divided(k),
      power: divided(power),
      error: divided(error.map(Math.sqrt)),
      noise: divided(noise),
      thermal_error: divided(this.#weights.map(Math.sqrt)),
    };
  }
}
