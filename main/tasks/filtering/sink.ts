import { extname } from 'node:path';
import { createUvh5 } from '../../formats/uvh5/write.ts';
import { visibilityWriterFor } from '../../formats/visibility-formats.ts';
import { range, runsOf } from '../../science/numerics/indices.ts';
import {
  allocateBlock,
  datasetFromBlock,
  type ProgressCallback,
  shapeOf,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { gatherRows, viewOf } from '../../science/visibilities/view.ts';
import type { Job } from '../framework/task.ts';
import { createSpool } from './spool.ts';

/** A visibility file of any format, filled in any order. */
export interface Sink {
  /** @param block has every polarization, and either whole rows or part of one */
  put(block: VisibilityBlock, firstRow: number, firstChannel?: number): void;
  finish(progress: ProgressCallback): void;
  close(): void;
}

/** @param like gives the output's metadata and precision */
export function spooledSink(output: string, like: VisibilityDataset, job: Job): Sink {
  const [write, staged] = [visibilityWriterFor(output), job.output(output)];
  const { metadata, precision } = like;
  const shape = shapeOf(metadata);
  const perRow = shape.channelCount * shape.polarizationCount;
  const [total, dataBytes] = [shape.rowCount * perRow, precision === 'single' ? 8 : 16];
  const spool = createSpool(total * (dataBytes + 5), output);
  function move(way: 'put' | 'take', block: VisibilityBlock, first: number): void {
    spool[way](block.data, first * dataBytes);
    spool[way](block.sampleCounts, total * dataBytes + 4 * first);
    spool[way](block.flags, total * (dataBytes + 4) + first);
  }
  const spooled = viewOf(like, metadata, ({ rows, channels, polarizations }) => {
    const block = allocateBlock({ ...shape, rowCount: rows.length }, precision);
    for (const { start, count, offset } of runsOf(rows))
      move('take', someRows(block, offset, count), start * perRow);
    const isWhole = [channels, polarizations].every((axis) =>
      axis.every((index, at) => index === at),
    );
    if (isWhole && channels.length * polarizations.length === perRow) return block;
    const held = datasetFromBlock({ ...metadata, rows: gatherRows(metadata.rows, rows) }, block);
    return held.read({ rows: range(0, rows.length), channels, polarizations });
  });
  return {
    put: (block, row, channel = 0) =>
      move('put', block, row * perRow + channel * shape.polarizationCount),
    finish: (progress) => write(spooled, staged, progress, job.warn),
    close: () => spool.close(),
  };
}

/** For long runs of whole rows, which UVH5 takes as they come. */
export function rowSink(output: string, like: VisibilityDataset, job: Job): Sink {
  if (extname(output).toLowerCase() !== '.uvh5') return spooledSink(output, like, job);
  const writer = createUvh5(job.output(output), like.metadata, like.precision);
  return {
    put: (block, row) => writer.write(block, row),
    finish: () => undefined,
    close: () => writer.close(),
  };
}

/** Consecutive rows of a block, sharing its memory. */
export function someRows(block: VisibilityBlock, first: number, rowCount: number): VisibilityBlock {
  const [start, end] = [first, first + rowCount].map(
    (row) => row * block.channelCount * block.polarizationCount,
  );
  return {
    ...block,
    rowCount,
    data: block.data.subarray(2 * start, 2 * end),
    flags: block.flags.subarray(start, end),
    sampleCounts: block.sampleCounts.subarray(start, end),
  };
}
