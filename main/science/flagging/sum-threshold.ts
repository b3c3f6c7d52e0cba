import { median, NORMAL_MAD } from '../numerics/medians.ts';
import { addFlags, type Plane, timeSeries } from './plane.ts';

export interface SumThresholdSettings {
  /** χ₁, for a single sample. */
  sumSigma: number;
  /** ρ, by which the threshold falls each time the run doubles. */
  sumRatio: number;
  longestSum: number;
}

/** Every channel through time, or every time through the band. */
interface Direction {
  lineCount: number;
  lineStride: number;
  length: number;
  stride: number;
}

/** z, and a one for each sample that still counts. Both are zero for the rest. */
interface Remainder {
  values: Float64Array;
  counted: Uint8Array;
}

/** The scatter of sums over runs, relative to independent samples'. Unsubtracted sky raises it. */
function inflationOf(
  { values }: Remainder,
  { lineCount, lineStride, length, stride }: Direction,
  run: number,
): number {
  const sizes: number[] = [];
  for (let line = 0; line < lineCount; line++) {
    for (let first = 0; first + run <= length; first += 2 * run) {
      let sum = 0;
      for (let place = first; place < first + run; place++)
        sum += values[line * lineStride + place * stride];
      if (sum !== 0) sizes.push(Math.abs(sum));
    }
  }
  return Math.max(1, median(sizes) / NORMAL_MAD / Math.sqrt(run) || 1);
}

function sweep(
  remainder: Remainder,
  direction: Direction,
  run: number,
  threshold: number,
  found: Uint8Array,
): void {
  const { values, counted } = remainder;
  const { lineCount, lineStride, length, stride } = direction;
  const limit = (threshold * inflationOf(remainder, direction, run)) ** 2 * run;
  for (let line = 0; line < lineCount; line++) {
    let [sum, count] = [0, 0];
    for (let place = 0, at = line * lineStride; place < length; place++, at += stride) {
      sum += values[at];
      count += counted[at];
      if (place < run - 1) continue;
      const start = at - (run - 1) * stride;
      if (count > 0 && sum * sum > limit * count) {
        for (let inside = start; inside <= at; inside += stride) found[inside] |= counted[inside];
      }
      sum -= values[start];
      count -= counted[start];
    }
  }
}

/** A median filter leaves a curved bandpass about this far off, in σ. */
const GREATEST_OFFSET = 1;

/** Each channel's mean z, as far as the bandpass and the skew of amplitudes can explain it. */
function channelOffsets(zScores: Plane, limit: number): Float64Array {
  return Float64Array.from({ length: zScores.channelCount }, (_, channel) => {
    const series = timeSeries(zScores, channel).filter((z) => Math.abs(z) <= limit);
    const mean = series.reduce((sum, z) => sum + z, 0) / (series.length + 1);
    return Math.max(-GREATEST_OFFSET, Math.min(GREATEST_OFFSET, mean));
  });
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
  for (let at = 0; at < flags.length; at++)
    if (Math.abs(values[at]) > settings.sumSigma) flags[at] = 1;
  const offsets = channelOffsets(zScores, settings.sumSigma);
  const remainder = {
    values: new Float64Array(values.length),
    counted: new Uint8Array(values.length),
  };
  const directions = [
    { lineCount: timeCount, lineStride: channelCount, length: channelCount, stride: 1 },
    { lineCount: channelCount, lineStride: 1, length: timeCount, stride: channelCount },
  ];
  for (let run = 2; run <= settings.longestSum; run *= 2) {
    for (let at = 0; at < flags.length; at++) {
      const counts = flags[at] === 0 && !Number.isNaN(values[at]);
      remainder.counted[at] = Number(counts);
      remainder.values[at] = counts ? values[at] - offsets[at % channelCount] : 0;
    }
    const threshold = settings.sumSigma / settings.sumRatio ** Math.log2(run);
    const found = new Uint8Array(flags.length);
    for (const direction of directions) sweep(remainder, direction, run, threshold, found);
    addFlags(flags, found);
  }
}
