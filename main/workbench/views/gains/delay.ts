import { DEGREE, TURN } from '../../../science/constants.ts';
import { median } from '../../../science/numerics/medians.ts';

/**
 * The τ of exp(2πi ν τ), from the mean turn between channels ever further apart, each lag refining
 * the last. NaN where no two neighbours have a phase.
 *
 * @param frequency ascending
 * @param phase in degrees, and NaN where flagged
 */
export function delayOfPhases(frequency: Float64Array, phase: ArrayLike<number>): number {
  const step = median(frequency.subarray(1).map((hertz, last) => hertz - frequency[last]));
  let delay = NaN;
  for (let lag = 1; lag === 1 || lag < frequency.length / 2; lag *= 2) {
    let [real, imaginary] = [0, 0];
    for (let high = lag; high < frequency.length; high++) {
      const apart = frequency[high] - frequency[high - lag];
      const turn = DEGREE * (phase[high] - phase[high - lag]) - TURN * apart * (delay || 0);
      if (Number.isNaN(turn) || Math.abs(apart - lag * step) > step / 2) continue;
      real += Math.cos(turn);
      imaginary += Math.sin(turn);
    }
    if (real === 0 && imaginary === 0) break;
    delay = (delay || 0) + Math.atan2(imaginary, real) / (TURN * lag * step);
  }
  return delay;
}
