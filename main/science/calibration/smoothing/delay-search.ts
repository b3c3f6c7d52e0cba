import { fourierTransformRows } from '../../../../native/filtering.ts';
import { centred, innerProduct, tone } from '../../filtering/series.ts';
import { extent } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';

/** Delays to each resolution element, at least. */
const OVERSAMPLING = 4;
const MOST_DELAYS = 2 ** 20;

export interface DelayPower {
  /** In the order of a Fourier transform: zero, the positive delays, and then the negative. */
  delays: Float64Array;
  power: Float64Array;
  /** 1 / bandwidth */
  resolution: number;
}

/** |Σ g exp(−2πi ν τ)|², with each of two or more channels moved to the nearest point of an even grid. */
export function delayPower(spectrum: Float64Array, frequencies: Float64Array): DelayPower {
  const sorted = frequencies.toSorted();
  const bandwidth = sorted[sorted.length - 1] - sorted[0];
  const usual = median(sorted.subarray(1).map((hertz, last) => hertz - sorted[last]));
  const step = Math.max(usual, (OVERSAMPLING * bandwidth) / MOST_DELAYS) || 1;
  const count = 2 ** Math.ceil(Math.log2(OVERSAMPLING * (bandwidth / step + 1)));
  const grid = new Float64Array(2 * count);
  frequencies.forEach((hertz, channel) => {
    const place = Math.round((hertz - sorted[0]) / step);
    grid[2 * place] += spectrum[2 * channel];
    grid[2 * place + 1] += spectrum[2 * channel + 1];
  });
  fourierTransformRows(grid, count);
  const power = new Float64Array(count).map((_, at) => grid[2 * at] ** 2 + grid[2 * at + 1] ** 2);
  const delays = power.map((_, at) => (at < count / 2 ? at : at - count) / (count * step));
  return { delays, power, resolution: 1 / (bandwidth + step) };
}

/** The τ of the strongest exp(2πi ν τ) in a spectrum whose flagged channels are zero. */
export function strongestDelay(spectrum: Float64Array, frequencies: Float64Array): number {
  const { delays, power } = delayPower(spectrum, frequencies);
  const offsets = centred(frequencies);
  let delay = delays[Math.max(0, power.indexOf(extent(power)[1]))];
  // Parabolas through ever closer points.
  for (let step = delays[1], round = 0; round < 4; round++, step /= 8) {
    const [before, here, after] = [delay - step, delay, delay + step].map((trial) =>
      Math.hypot(...innerProduct(tone(offsets, trial), spectrum)),
    );
    const curvature = 2 * here - before - after;
    if (!(curvature > 1e-12 * here)) break;
    delay += step * Math.max(-1, Math.min(1, (after - before) / (2 * curvature)));
  }
  return delay;
}
