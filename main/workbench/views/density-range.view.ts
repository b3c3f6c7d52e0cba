import type { z } from 'zod';
import { extent, type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { factorsOf, isSampleMeasure } from './sweeps/measures.ts';
import { measureSchema, shade, shadedDataset } from './sweeps/shading.ts';
import { columnsOf, rowTest, sweepSchema } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

/** How much is read to guess the range of a measure of the samples. */
const TRIAL_SAMPLES = 2 ** 20;
const MOST_TRIAL_ROWS = 2000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** One row from each of `count` equal parts, in no step with the order of the baselines. */
function trialRows(rows: Indices, count: number): Indices {
  if (rows.length <= count) return rows;
  const place = (part: number): number => (part + ((part * GOLDEN_RATIO) % 1)) / count;
  return new Int32Array(count).map((_, part) => rows[Math.floor(place(part) * rows.length)]);
}

function placeExtent(
  { measure, log }: z.output<typeof measureSchema>,
  metadata: VisibilityMetadata,
  rows: Indices,
  channels: Indices,
): [number, number] | undefined {
  if (isSampleMeasure(measure)) return undefined;
  const ends = (places: Indices, valueAt: (place: number) => number): number[] => {
    let [least, greatest] = [Infinity, -Infinity];
    for (const place of places) {
      const value = valueAt(place);
      if (log && !(value > 0)) continue;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    return least <= greatest ? [least, greatest] : [];
  };
  return extent(
    factorsOf(measure, metadata).flatMap((factors) => {
      const byChannel = ends(channels, (channel) => factors.ofChannel(channel));
      return ends(rows, (row) => factors.ofRow(row)).flatMap((end) =>
        byChannel.map((factor) => end * factor),
      );
    }),
  );
}

/**
 * The least and greatest x, then y, before a sweep. They are exact for a measure of the metadata,
 * and come from rows spread through the dataset for one of the samples.
 */
export default defineView({
  parameters: sweepSchema.extend({ x: measureSchema, y: measureSchema }),
  compute(sweep, request): { extents: Float64Array; sampleCount: number } {
    const dataset = shadedDataset(sweep);
    const { metadata } = dataset;
    const rows = indicesWhere(metadata.rows.timeJd.length, rowTest(metadata.rows, sweep));
    const { channels, polarizations } = columnsOf(metadata, sweep);
    const perRow = channels.length * polarizations.length;
    const trial = trialRows(rows, Math.min(MOST_TRIAL_ROWS, Math.ceil(TRIAL_SAMPLES / perRow)));
    const [x, y] = [sweep.x, sweep.y].map((axis) => ({ ...axis, edges: [1, 2] }));
    const { extents } = shade(dataset, trial, { ...sweep, x, y }, request);
    [x, y].forEach((axis, place) =>
      extents.set(placeExtent(axis, metadata, rows, channels) ?? [], 2 * place),
    );
    return { extents, sampleCount: rows.length * perRow };
  },
});
