import { z } from 'zod';
import { shadeSamples, type ShadedAxis } from '../../../../native/samples.ts';
import type { Indices } from '../../../science/numerics/indices.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import type { Cancellable } from '../../../tasks/framework/task.ts';
import { flaggedDataset } from '../subjects/datasets.ts';
import {
  type Factors,
  factorsOf,
  isSampleMeasure,
  PLACE_MEASURES,
  SAMPLE_MEASURES,
} from './measures.ts';
import { blocksOfRows, columnsOf, type Sweep } from './sweep.ts';

export const measureSchema = z.object({
  measure: z.enum([...SAMPLE_MEASURES, ...PLACE_MEASURES]),
  /** Leaves out what is not positive. */
  log: z.boolean(),
});

/** The edges of the bins ascend. They are evenly spaced, or evenly in the logarithm, but for time's. */
export const binsSchema = measureSchema.extend({ edges: z.array(z.number()).min(2).max(2049) });

type Bins = z.output<typeof binsSchema>;

export interface Shading {
  /** [y][x]. */
  counts: Uint32Array;
  /** The least and greatest x, then y, of the good samples, whether or not they fall in a bin. */
  extents: Float64Array;
}

export function shadedDataset(
  sweep: Sweep & Record<'x' | 'y', Pick<Bins, 'measure'>>,
): VisibilityDataset {
  const withoutCounts = sweep.x.measure !== 'count' && sweep.y.measure !== 'count';
  return flaggedDataset({ ...sweep, withoutCounts });
}

/** The number of the bin that holds a value, and a half. */
function binOf(edges: number[], value: number): number {
  let [low, high] = [0, edges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 0.5;
}

/** How the kernel places the samples of some rows along one axis. */
function placers(
  { measure, log, edges }: Bins,
  metadata: VisibilityMetadata,
  channels: Indices,
): ((rows: Indices) => ShadedAxis)[] {
  const binCount = edges.length - 1;
  const even = { log, binCount, low: edges[0], high: edges[binCount] };
  if (isSampleMeasure(measure)) {
    const none = new Float64Array();
    return [() => ({ ...even, measure, rowFactors: none, channelFactors: none })];
  }
  const scale = measure === 'time' ? { ...even, log: false, low: 0, high: binCount } : even;
  return factorsOf(measure, metadata).map((factors: Factors) => {
    const channelFactors = Float64Array.from(channels, (channel) => factors.ofChannel(channel));
    const ofRow = (row: number): number =>
      measure === 'time' ? binOf(edges, factors.ofRow(row)) : factors.ofRow(row);
    return (rows) => ({
      ...scale,
      measure: 'product',
      rowFactors: Float64Array.from(rows, ofRow),
      channelFactors,
    });
  });
}

/** Counts the good samples of some rows in bins of two measures. */
export function shade(
  dataset: VisibilityDataset,
  rows: Indices,
  { x, y, ...sweep }: Sweep & { x: Bins; y: Bins },
  request: Cancellable,
): Shading {
  const columns = columnsOf(dataset.metadata, sweep);
  const counts = new Uint32Array((x.edges.length - 1) * (y.edges.length - 1));
  const extents = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity);
  const [across, up] = [x, y].map((bins) => placers(bins, dataset.metadata, columns.channels));
  // With both antennas on both axes, a baseline is drawn at (1, 2) and (2, 1).
  const pairs = across.flatMap((placeX, first) =>
    up
      .filter((_, second) => across.length < 2 || up.length < 2 || first !== second)
      .map((placeY) => [placeX, placeY]),
  );
  for (const [some, block] of blocksOfRows(dataset, rows, columns, request)) {
    if (sweep.ignoreFlags) block.flags.fill(0);
    for (const [placeX, placeY] of pairs)
      shadeSamples(placeX(some), placeY(some), block, counts, extents);
  }
  return { counts, extents };
}
