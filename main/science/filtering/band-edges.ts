import { type Series, unflaggedCount } from './series.ts';

/** The share of the unflagged channels that counts as each edge. */
const EDGE = 0.05;
/** In rms, an edge's misfit over that of the middle half. Noise reaches it once in some thousands. */
const STANDING_OUT = 3;
/** Over fewer channels, the middle says too little of the noise. */
const FEWEST_CHANNELS = 16;

/**
 * CLEAN's model is periodic and its window gives the ends no weight, so it misses a spectrum whose
 * ends differ. This is the rms misfit at the worse end over the spectrum's rms, or zero if it does
 * not stand out from the misfit in the middle.
 */
export function edgeMisfit({ values, flags }: Series, model: Float64Array): number {
  const count = unflaggedCount(flags);
  if (count < FEWEST_CHANNELS) return 0;
  const [edge, quarter] = [Math.ceil(EDGE * count), Math.floor(count / 4)];
  let [low, middle, high, power] = [0, 0, 0, 0];
  for (let channel = 0, rank = 0; channel < flags.length; channel++) {
    if (flags[channel]) continue;
    const [real, imaginary] = [values[2 * channel], values[2 * channel + 1]];
    const misfit = (real - model[2 * channel]) ** 2 + (imaginary - model[2 * channel + 1]) ** 2;
    power += real * real + imaginary * imaginary;
    if (rank < edge) low += misfit;
    else if (rank >= count - edge) high += misfit;
    else if (rank >= quarter && rank < count - quarter) middle += misfit;
    rank++;
  }
  const worst = Math.max(low, high) / edge;
  const standsOut = worst > (STANDING_OUT ** 2 * middle) / (count - 2 * quarter);
  return standsOut && power > 0 ? Math.sqrt((worst * count) / power) : 0;
}
