import { type Series, seriesCount, someSeries, unflaggedCount } from '../../filtering/series.ts';

/** The real part of the correlation below which a spectrum has changed sign since the last. */
const REVERSAL = -0.8;
/** Over fewer channels, noise could do that. */
const FEWEST_CHANNELS = 16;

/** Re Σ a* b / √(Σ|a|² Σ|b|²) over the channels that both have, or zero if they are too few. */
function correlation(a: Series, b: Series): number {
  const [x, y] = [a.values, b.values];
  let [count, real, first, second] = [0, 0, 0, 0];
  for (let channel = 0, at = 0; channel < a.length; channel++, at += 2) {
    if (a.flags[channel] || b.flags[channel]) continue;
    real += x[at] * y[at] + x[at + 1] * y[at + 1];
    count++;
    first += x[at] * x[at] + x[at + 1] * x[at + 1];
    second += y[at] * y[at] + y[at + 1] * y[at + 1];
  }
  return count < FEWEST_CHANNELS ? 0 : real / (Math.sqrt(first) * Math.sqrt(second));
}

/** For each time, 1 if the gains have the opposite sign to their first, having turned over at a stroke. */
export function signReversals(spectra: Series): Uint8Array {
  const isReversed = new Uint8Array(seriesCount(spectra));
  let last: Series | undefined;
  for (let time = 0, state = 0; time < isReversed.length; time++) {
    const own = someSeries(spectra, time);
    if (last && correlation(last, own) < REVERSAL) state ^= 1;
    if (unflaggedCount(own.flags) >= FEWEST_CHANNELS) last = own;
    isReversed[time] = state;
  }
  return isReversed;
}

/**
 * The mean over time, with each spectrum first scaled and turned to match the mean so far, so that
 * drift neither cancels nor leaves steps at the edges of flags. It is zero where it is flagged.
 */
export function meanSpectrum(spectra: Series): Series {
  const { length } = spectra;
  const [mean, flags] = [new Float64Array(2 * length), new Uint8Array(length).fill(1)];
  const weights = new Float64Array(length);
  for (let time = 0; time < seriesCount(spectra); time++) {
    const { values, flags: own } = someSeries(spectra, time);
    let [real, imaginary, power] = [0, 0, 0];
    for (let channel = 0, at = 0; channel < length; channel++, at += 2) {
      if (own[channel]) continue;
      real += mean[at] * values[at] + mean[at + 1] * values[at + 1];
      imaginary += mean[at] * values[at + 1] - mean[at + 1] * values[at];
      power += mean[at] * mean[at] + mean[at + 1] * mean[at + 1];
    }
    // This spectrum is about c times the mean, so it adds g / c with weight |c|².
    const [a, b] = power > 0 ? [real / power, imaginary / power] : [1, 0];
    const weight = a * a + b * b;
    for (let channel = 0, at = 0; channel < length && weight > 0; channel++, at += 2) {
      if (own[channel]) continue;
      const total = (weights[channel] += weight);
      mean[at] += (a * values[at] + b * values[at + 1] - weight * mean[at]) / total;
      mean[at + 1] += (a * values[at + 1] - b * values[at] - weight * mean[at + 1]) / total;
      flags[channel] = 0;
    }
  }
  return { values: mean, flags, length };
}
