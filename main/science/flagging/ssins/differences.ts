import type { Samples } from '../search.ts';
import type { Tile, Tiling } from '../tiles.ts';

export const DIFFERENCE_TILING: Tiling = { timesPerTile: 16, rowsBefore: 0, rowsAfter: 1 };

export interface DifferenceTile {
  samples: Samples;
  tile: Omit<Tile, 'rows'>;
  /** [time][channel][polarization], from the tile's first time: differences to leave out. */
  mask?: Uint8Array;
}

/**
 * Goes through |V(t + 1) − V(t)| along each baseline, a row at a time. A difference is NaN where
 * either of its samples is flagged or not finite, and is filed under the earlier time.
 *
 * @param visit is given [channel][polarization], in an array that is then reused
 */
export function forEachDifference(
  { samples, tile, mask }: DifferenceTile,
  visit: (amplitudes: Float64Array, time: number) => void,
): void {
  const { data, flags } = samples;
  const width = samples.channelCount * samples.polarizationCount;
  const amplitudes = new Float64Array(width);
  for (const series of tile.series) {
    for (let place = 1; place < series.length; place++) {
      const time = tile.times[series[place - 1]];
      if (tile.times[series[place]] === time) continue;
      let [earlier, later] = [series[place - 1] * width, series[place] * width];
      for (let at = 0; at < width; at++, earlier++, later++) {
        const real = data[2 * later] - data[2 * earlier];
        const imaginary = data[2 * later + 1] - data[2 * earlier + 1];
        const amplitude = Math.sqrt(real * real + imaginary * imaginary);
        const isFlagged = flags[earlier] || flags[later] || mask?.[time * width + at];
        amplitudes[at] = isFlagged || amplitude === Infinity ? NaN : amplitude;
      }
      visit(amplitudes, time);
    }
  }
}
