import { addFlags, type Plane } from './plane.ts';

export interface SumThresholdSettings {
  /** χ₁, for a single sample. */
  sumSigma: number;
  /** ρ, by which the threshold falls each time the run doubles. */
  sumRatio: number;
  longestSum: number;
}

interface Line {
  first: number;
  stride: number;
  length: number;
}

/** @param usable z, with zero for what is flagged or missing, and `counted` zero there too */
function sweep(
  usable: Float64Array,
  counted: Uint8Array,
  line: Line,
  run: number,
  threshold: number,
  found: Uint8Array,
): void {
  const { first, stride, length } = line;
  const limit = threshold ** 2 * run;
  let [sum, count] = [0, 0];
  for (let place = 0, at = first; place < length; place++, at += stride) {
    sum += usable[at];
    count += counted[at];
    if (place < run - 1) continue;
    const start = at - (run - 1) * stride;
    if (count > 0 && sum * sum > limit * count) {
      for (let inside = start; inside <= at; inside += stride) found[inside] |= counted[inside];
    }
    sum -= usable[start];
    count -= counted[start];
  }
}

/**
 * SumThreshold (Offringa et al. 2010, MNRAS 405, 155): flags each run of M = 1, 2, 4, … samples, in
 * time or frequency, whose mean z passes χ₁ / ρ^log₂M. Where only n of them are still unflagged the
 * threshold rises by √(M / n), so that noise beside a flag is no likelier to be flagged.
 */
export function sumThreshold(
  zScores: Plane,
  flags: Uint8Array,
  settings: SumThresholdSettings,
): void {
  const { values, timeCount, channelCount } = zScores;
  let [sum, count] = [0, 0];
  for (let at = 0; at < flags.length; at++) {
    if (Math.abs(values[at]) > settings.sumSigma) flags[at] = 1;
    if (flags[at] || Number.isNaN(values[at])) continue;
    sum += values[at];
    count++;
  }
  // Amplitudes are skewed, so their mean is above their median.
  const mean = sum / count;
  const usable = new Float64Array(values.length);
  const counted = new Uint8Array(values.length);
  for (let run = 2; run <= settings.longestSum; run *= 2) {
    for (let at = 0; at < flags.length; at++) {
      counted[at] = flags[at] || Number.isNaN(values[at]) ? 0 : 1;
      usable[at] = counted[at] ? values[at] - mean : 0;
    }
    const threshold = settings.sumSigma / settings.sumRatio ** Math.log2(run);
    const found = new Uint8Array(flags.length);
    for (let time = 0; time < timeCount; time++) {
      const line = { first: time * channelCount, stride: 1, length: channelCount };
      sweep(usable, counted, line, run, threshold, found);
    }
    for (let first = 0; first < channelCount; first++) {
      sweep(
        usable,
        counted,
        { first, stride: channelCount, length: timeCount },
        run,
        threshold,
        found,
      );
    }
    addFlags(flags, found);
  }
}
