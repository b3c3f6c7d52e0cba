import type { GainBlock, GainDataset } from '../../gains/dataset.ts';
import { range } from '../../numerics/indices.ts';
import { medianAndSpread, quantile } from '../../numerics/medians.ts';

/**
 * `no signal`: the model explains no more than it would of noise. `misfit`: it explains far less
 * than in the integrations around. `phase jump`: it fits, but with other phases than theirs.
 */
export type Failure = 'no signal' | 'misfit' | 'phase jump';

/** Of one integration. Each is NaN where nothing was solved. */
export interface Measures {
  snr: number;
  misfit: number;
  phaseJump: number;
}

export interface FailureLimits {
  leastSnr: number;
  failureSigma: number;
}

/** Integrations on each side that a phase is compared with, and that a measure is judged against. */
const PHASE_NEIGHBOURS = 8;
const JUDGING_NEIGHBOURS = 30;

/** Both measures run from 0 to 1. A smaller excess does no harm, however quiet the neighbours are. */
const LEAST_EXCESS = 0.1;

const CHANNELS_COMPARED = 16;
const TIMES_PER_READ = 256;

/** 1 − |⟨exp(i Δφ)⟩| over the antennas, averaged over channels. An overall phase does not count. */
function phaseDistance(block: GainBlock, time: number, other: number): number {
  const { values, flags, antennaCount, channelCount, timeCount } = block;
  let [agreement, count] = [0, 0];
  for (let channel = 0; channel < channelCount; channel++) {
    let [real, imaginary] = [0, 0];
    for (let antenna = 0; antenna < antennaCount; antenna++) {
      const a = (antenna * channelCount + channel) * timeCount + time;
      const b = a + other - time;
      if (flags[a] || flags[b]) continue;
      const cos = values[2 * a] * values[2 * b] + values[2 * a + 1] * values[2 * b + 1];
      const sin = values[2 * a + 1] * values[2 * b] - values[2 * a] * values[2 * b + 1];
      const size = Math.sqrt(cos * cos + sin * sin);
      real += cos / size;
      imaginary += sin / size;
      count++;
    }
    agreement += Math.sqrt(real * real + imaginary * imaginary);
  }
  return Math.max(0, 1 - agreement / count);
}

/**
 * How far each integration's phases are from its neighbours'. A third of them agreeing is enough,
 * so that a lasting change in the instrument is no failure.
 */
export function phaseJumps(gains: GainDataset, term: number): Float64Array {
  const { channels: band, times } = gains.metadata;
  const count = Math.min(CHANNELS_COMPARED, band.frequency.length);
  const channels = range(0, count).map((at) => ((at + 0.5) * band.frequency.length) / count);
  const jumps = new Float64Array(times.timeJd.length);
  for (let start = 0; start < jumps.length; start += TIMES_PER_READ) {
    const first = Math.max(0, start - PHASE_NEIGHBOURS);
    const end = Math.min(jumps.length, start + TIMES_PER_READ + PHASE_NEIGHBOURS);
    const block = gains.read({ channels, times: range(first, end), jones: Int32Array.of(term) });
    for (const time of range(start, Math.min(jumps.length, start + TIMES_PER_READ))) {
      const around = range(
        Math.max(first, time - PHASE_NEIGHBOURS),
        Math.min(end, time + PHASE_NEIGHBOURS + 1),
      );
      const distances = Array.from(around, (other) =>
        other === time ? NaN : phaseDistance(block, time - first, other - first),
      );
      jumps[time] = quantile(distances, 1 / 3);
    }
  }
  return jumps;
}

function standsOut(values: number[], time: number, sigma: number): boolean {
  const around = values.slice(
    Math.max(0, time - JUDGING_NEIGHBOURS),
    time + JUDGING_NEIGHBOURS + 1,
  );
  const { centre, spread } = medianAndSpread(around);
  return values[time] - centre > Math.max(LEAST_EXCESS, sigma * spread);
}

export function findFailures(
  measures: Measures[],
  { leastSnr, failureSigma }: FailureLimits,
): (Failure | undefined)[] {
  const misfits = measures.map(({ misfit }) => misfit);
  const jumps = measures.map(({ phaseJump }) => phaseJump);
  return measures.map(({ snr }, time) => {
    if (snr < leastSnr) return 'no signal';
    if (standsOut(misfits, time, failureSigma)) return 'misfit';
    return standsOut(jumps, time, failureSigma) ? 'phase jump' : undefined;
  });
}
