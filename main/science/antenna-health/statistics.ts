import { isMeasured } from '../flagging/plane.ts';
import type { Samples } from '../flagging/search.ts';
import type { Tile, Tiling } from '../flagging/tiles.ts';

export const HEALTH_TILING: Tiling = { timesPerTile: 32, rowsBefore: 0, rowsAfter: 1 };

/** Sums over a baseline's samples of one polarization. */
export interface Sums {
  /** Σ of the unit phasors of V(even time) V*(the next time), and their number. */
  real: number;
  imaginary: number;
  pairs: number;
  /** Σ|V| over the unflagged samples, and their number. */
  amplitude: number;
  samples: number;
  /** For an autocorrelation: the same two for each channel. */
  spectrum?: { sums: Float64Array; counts: Float64Array };
}

export interface HealthTile {
  samples: Samples;
  tile: Omit<Tile, 'rows'>;
  /** For each series. */
  isAuto: boolean[];
}

function sumSeries(
  { samples, tile }: HealthTile,
  series: Int32Array,
  polarization: number,
  isAuto: boolean,
): Sums {
  const { data, flags, channelCount, polarizationCount } = samples;
  const spectrum = isAuto
    ? { sums: new Float64Array(channelCount), counts: new Float64Array(channelCount) }
    : undefined;
  let [real, imaginary, pairs, amplitude, count] = [0, 0, 0, 0, 0];
  for (
    let place = 0;
    place < series.length && tile.times[series[place]] < tile.timeCount;
    place++
  ) {
    const isPaired =
      (tile.firstTime + tile.times[series[place]]) % 2 === 0 && place + 1 < series.length;
    const step = isPaired
      ? (series[place + 1] - series[place]) * channelCount * polarizationCount
      : 0;
    for (let channel = 0; channel < channelCount; channel++) {
      const at = (series[place] * channelCount + channel) * polarizationCount + polarization;
      const size = Math.sqrt(data[2 * at] ** 2 + data[2 * at + 1] ** 2);
      if (flags[at] || !Number.isFinite(size)) continue;
      amplitude += size;
      count++;
      if (spectrum) {
        spectrum.sums[channel] += size;
        spectrum.counts[channel]++;
      }
      if (!isPaired || flags[at + step]) continue;
      const next = 2 * (at + step);
      const norm = size * Math.sqrt(data[next] ** 2 + data[next + 1] ** 2);
      if (!isMeasured(norm)) continue;
      real += (data[2 * at] * data[next] + data[2 * at + 1] * data[next + 1]) / norm;
      imaginary += (data[2 * at + 1] * data[next] - data[2 * at] * data[next + 1]) / norm;
      pairs++;
    }
  }
  return { real, imaginary, pairs, amplitude, samples: count, spectrum };
}

/** [series][polarization] */
export function sumTile(part: HealthTile): Sums[][] {
  return part.tile.series.map((series, index) =>
    Array.from({ length: part.samples.polarizationCount }, (_, polarization) =>
      sumSeries(part, series, polarization, part.isAuto[index]),
    ),
  );
}

export function addSums(total: Sums, part: Sums): void {
  for (const name of ['real', 'imaginary', 'pairs', 'amplitude', 'samples'] as const)
    total[name] += part[name];
  const [ours, theirs] = [total.spectrum, part.spectrum];
  if (!ours || !theirs) return;
  theirs.sums.forEach((sum, channel) => {
    ours.sums[channel] += sum;
    ours.counts[channel] += theirs.counts[channel];
  });
}

/** Near 1 where the sky stands above the noise, and near 1 / √pairs for noise alone. */
export const correlationOf = ({ real, imaginary, pairs }: Sums): number =>
  Math.hypot(real, imaginary) / pairs;

export interface BaselineStatistics {
  antennas: [number, number];
  /** [polarization] */
  sums: Sums[];
}
