import { extent } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';
import { FREQUENCY_TOLERANCE } from '../../visibilities/axes.ts';

/** Channels placed on an even grid, so that a delay is the peak of a Fourier transform. */
export interface FrequencyGrid {
  cells: Int32Array;
  cellCount: number;
  spacing: number;
  /** The frequency of the middle cell. */
  middle: number;
}

/** Bands far apart share cells rather than need more of them than this many to a channel. */
const MOST_CELLS = 16;

export function frequencyGrid(frequencies: Float64Array): FrequencyGrid {
  const [lowest, highest] = extent(frequencies);
  const sorted = frequencies.toSorted();
  const gaps = sorted.subarray(1).map((hertz, channel) => hertz - sorted[channel]);
  const usual = median(gaps.filter((gap) => gap > FREQUENCY_TOLERANCE));
  const steps = Math.min(Math.round((highest - lowest) / usual), MOST_CELLS * sorted.length) || 0;
  const spacing = steps > 0 ? (highest - lowest) / steps : 1;
  return {
    cells: Int32Array.from(frequencies, (hertz) => Math.round((hertz - lowest) / spacing)),
    cellCount: steps + 1,
    spacing,
    middle: lowest + spacing * ((steps + 1) >> 1),
  };
}
