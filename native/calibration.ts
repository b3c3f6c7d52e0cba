import { addon } from './addon.ts';

interface Calibration {
  /**
   * Solves each antenna in turn with the others fixed, or only measures if `updates` is false.
   *
   * @param size 1 for one feed, 2 for a Jones matrix
   * @param starts where each antenna's links begin, and where the last end
   * @param links [link][other antenna, baseline, whether reversed], with the others ascending
   * @param sums [baseline][Σ w V M*, Σ w M M*][element][element][real, imaginary]
   * @param gains [antenna][element][real, imaginary]
   * @param antennas [antenna][its baselines' part of the result, its inverse variance]
   * @returns χ² less Σ w |V|²
   */
  stefcalSweep(
    size: number,
    starts: Int32Array,
    links: Int32Array,
    sums: Float64Array,
    gains: Float64Array,
    antennas: Float64Array,
    updates: boolean,
  ): number;
}

export const calibration = (): Calibration => addon() as Calibration;
