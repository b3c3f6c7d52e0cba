import { z } from 'zod';
import { TIME_TOLERANCE_DAYS } from '../../../science/astrometry/time.ts';
import { type Indices, indicesWhere, range } from '../../../science/numerics/indices.ts';
import { FREQUENCY_TOLERANCE } from '../../../science/visibilities/axes.ts';
import {
  rowsPerBlock,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../../science/visibilities/dataset.ts';
import type { Rows, VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import { POLARIZATIONS } from '../../../science/visibilities/polarization.ts';
import type { Cancellable } from '../../../tasks/framework/task.ts';
import { sourceSchema } from '../subjects/datasets.ts';
import { releaseSamples } from '../subjects/release.ts';

/** The samples that a picture of many baselines goes through. Each absent field takes them all. */
export const sweepSchema = sourceSchema.extend({
  correlations: z.enum(['cross', 'auto']).optional(),
  /** Baselines that have one of these at either end, or two at both. */
  antennas: z.array(z.int()).min(1).max(2).optional(),
  timeJd: z.number().optional(),
  frequency: z.number().optional(),
  polarization: z.enum(POLARIZATIONS).optional(),
  ignoreFlags: z.boolean().optional(),
});

/** A part of a sweep, short enough to keep no other view waiting: its rows, from and up to. */
export const pieceSchema = sweepSchema.extend({ piece: z.tuple([z.int().min(0), z.int().min(0)]) });

export type Sweep = z.output<typeof sweepSchema>;
export type Piece = z.output<typeof pieceSchema>;

export function rowTest(
  rows: Rows,
  { correlations, antennas, timeJd }: Sweep,
): (row: number) => boolean {
  const [one, other] = antennas ?? [];
  const joins = (from: number, to: number): boolean => from === one && to === (other ?? to);
  return (row) => {
    const first = rows.antenna1[row];
    const second = rows.antenna2[row];
    if (correlations && (first === second) !== (correlations === 'auto')) return false;
    if (antennas && !joins(first, second) && !joins(second, first)) return false;
    return timeJd === undefined || Math.abs(rows.timeJd[row] - timeJd) <= TIME_TOLERANCE_DAYS;
  };
}

export interface Columns {
  channels: Indices;
  polarizations: Indices;
}

export function columnsOf(
  metadata: VisibilityMetadata,
  { frequency, polarization }: Sweep,
): Columns {
  const { channels, polarizations, windowPolarizations } = metadata;
  const isWanted = (name: string): boolean => name === (polarization ?? name);
  return {
    channels: indicesWhere(
      channels.frequency.length,
      (channel) =>
        (frequency === undefined ||
          Math.abs(channels.frequency[channel] - frequency) <= FREQUENCY_TOLERANCE) &&
        (!windowPolarizations || isWanted(windowPolarizations[channels.windowId[channel]])),
    ),
    polarizations: windowPolarizations
      ? range(0, 1)
      : indicesWhere(polarizations.length, (place) => isWanted(polarizations[place])),
  };
}

export function rowsOfPiece({ rows }: VisibilityMetadata, piece: Piece): Indices {
  const [first, end] = piece.piece;
  return range(first, Math.min(end, rows.timeJd.length)).filter(rowTest(rows, piece));
}

/** Reads rows a block at a time. Each is emptied when the next is asked for. */
export function* blocksOfRows(
  dataset: VisibilityDataset,
  rows: Indices,
  { channels, polarizations }: Columns,
  request: Cancellable,
): Generator<[rows: Indices, block: VisibilityBlock]> {
  if (channels.length * polarizations.length === 0) return;
  const step = rowsPerBlock(channels.length * dataset.metadata.polarizations.length);
  for (let start = 0; start < rows.length; start += step) {
    request.checkpoint();
    const some = rows.subarray(start, start + step);
    const block = dataset.read({ rows: some, channels, polarizations });
    yield [some, block];
    releaseSamples(block);
  }
}
