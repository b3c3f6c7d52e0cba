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
  /** [y][x]. Non-zero is drawn halfway to the colour of flags. */
  partlyFlagged?: Uint8Array;
}

/** Cells to tint, where `flags` is non-zero. */
export type Mask = Pick<Tile, 'xEdges' | 'yEdges' | 'flags'>;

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

/** The place among a tile's values of the cell that holds a point, or −1. */
export function cellAt({ xEdges, yEdges }: Tile, { x, y }: { x: number; y: number }): number {
  const [column, row] = [bisectRight(xEdges, x) - 1, bisectRight(yEdges, y) - 1];
  const isInside = column >= 0 && row >= 0 && column < xEdges.length - 1 && row < yEdges.length - 1;
  return isInside ? row * (xEdges.length - 1) + column : -1;
}

const SAMPLE_COUNT = 20_011;

/** Colour limits that leave out the faintest 4 % and brightest 0.1 % of the unflagged values. */
export function automaticLimits({ values, flags }: Tile, log: boolean): Range {
  const usable = new Float32Array(values.length);
  let usableCount = 0;
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    if (!flags[cell] && Number.isFinite(value) && (!log || value > 0))
      usable[usableCount++] = value;
  }
  const count = Math.min(usableCount, SAMPLE_COUNT);
  const sorted = Array.from(
    new Float32Array(count)
      .map((_, index) => usable[Math.floor((index * usableCount) / count)])
      .sort(),
  );
  const low = quantileSorted(sorted, 0.04) ?? 1;
  const high = quantileSorted(sorted, 0.999) ?? 1;
  if (high - low > 1e-6 * Math.abs(high)) return [low, high];
  const margin = Math.abs(high) / 10;
  return margin > 0 ? [high - margin, high + margin] : [0, 1];
}

/** For each cell that has a sample: its edges in y and in x, its value and its flag. */
export function* cellRows({ xEdges, yEdges, values, flags }: Tile): Generator<number[]> {
  const columns = xEdges.length - 1;
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell]) && !flags[cell]) continue;
    const [row, column] = [Math.floor(cell / columns), cell % columns];
    yield [
      ...yEdges.subarray(row, row + 2),
      ...xEdges.subarray(column, column + 2),
      values[cell],
      flags[cell],
    ];
  }
}
