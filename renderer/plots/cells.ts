import { bisectRight, quantileSorted } from 'd3-array';
import type { Range, Scale } from './scales.ts';

/** Values on cells of any size. Edges ascend, and there is one more of them than of cells. */
export interface Tile {
  xEdges: Float64Array;
  yEdges: Float64Array;
  /** [y][x]. NaN where there is no sample. */
  values: Float32Array;
  /** [y][x]. Non-zero is drawn in the colour of flags. */
  flags: Uint8Array;
}

/** The cell under the centre of each of `count` device pixels that span `length`, or −1. */
export function cellOfPixel(
  edges: Float64Array,
  scale: Scale,
  start: number,
  length: number,
  count: number,
): Int32Array {
  return Int32Array.from({ length: count }, (_, pixel) => {
    const cell = bisectRight(edges, scale.toValue(start + ((pixel + 0.5) * length) / count)) - 1;
    return cell < edges.length - 1 ? cell : -1;
  });
}

const SAMPLE_COUNT = 20_011;

/** Colour limits that leave out the faintest 4 % and brightest 0.1 % of the unflagged values. */
export function automaticLimits({ values, flags }: Tile, log: boolean): Range {
  const usable = values.filter(
    (value, index) => !flags[index] && Number.isFinite(value) && (!log || value > 0),
  );
  const count = Math.min(usable.length, SAMPLE_COUNT);
  const sorted = Array.from(
    { length: count },
    (_, index) => usable[Math.floor((index * usable.length) / count)],
  ).sort((a, b) => a - b);
  const low = quantileSorted(sorted, 0.04) ?? 1;
  const high = quantileSorted(sorted, 0.999) ?? 1;
  if (high - low > 1e-6 * Math.abs(high)) return [low, high];
  const margin = Math.abs(high) / 10;
  return margin > 0 ? [high - margin, high + margin] : [0, 1];
}
