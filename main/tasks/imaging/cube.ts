import { extent, gather, type Indices, range } from '../../science/numerics/indices.ts';
import { firstPassing } from '../../science/numerics/bisection.ts';
import { FREQUENCY_TOLERANCE, timeAxis } from '../../science/visibilities/axes.ts';
import {
  allocateBlock,
  copyRun,
  copySamples,
  rowsPerBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { Channels, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { viewOf } from '../../science/visibilities/view.ts';
import type { Cancellable } from '../framework/task.ts';

/** The rows of a snapshot, or the channels of a plane, with their middle time or frequency. */
export interface Group {
  members: Indices;
  middle: number;
}

function groupOf(members: ArrayLike<number>, column: Float64Array): Group {
  const indices = Int32Array.from(members);
  const [least, greatest] = extent(gather(column, indices));
  return { members: indices, middle: (least + greatest) / 2 };
}

/** By frequency. No plane of a cube spans a gap between windows, and channels at one frequency count once. */
export function channelGroups(
  { frequency, width, windowId }: Channels,
  perPlane?: number,
): Group[] {
  const sorted = range(0, frequency.length).sort((a, b) => frequency[a] - frequency[b] || a - b);
  if (!perPlane) return [groupOf(sorted, frequency)];
  const groups: number[][] = [];
  let count = 0;
  sorted.forEach((channel, place) => {
    const previous = sorted[Math.max(0, place - 1)];
    const step = place === 0 ? Infinity : frequency[channel] - frequency[previous];
    const isGap =
      place === 0 || (windowId[channel] !== windowId[previous] && step > 1.5 * width[channel]);
    if (step > FREQUENCY_TOLERANCE) {
      count = isGap || count === perPlane ? 1 : count + 1;
      if (count === 1) groups.push([]);
    }
    groups[groups.length - 1].push(channel);
  });
  return groups.map((members) => groupOf(members, frequency));
}

/** @param rows those that may be imaged, ascending */
export function timeGroups(
  metadata: VisibilityMetadata,
  rows: Indices,
  perPlane?: number,
): Group[] {
  const { timeJd } = metadata.rows;
  if (!perPlane) return [groupOf(rows, timeJd)];
  const { values, ofRow } = timeAxis({ timeJd: gather(timeJd, rows) });
  const groups = Array.from({ length: Math.ceil(values.length / perPlane) }, (): number[] => []);
  rows.forEach((row, place) => groups[Math.floor(ofRow[place] / perPlane)].push(row));
  return groups.map((members) => groupOf(members, timeJd));
}

/** The same dataset, with these rows (ascending) and channels, and no others, read once and kept. */
function held(
  source: VisibilityDataset,
  rows: Indices,
  channels: Indices,
  job: Cancellable,
): VisibilityDataset {
  const polarizationCount = source.metadata.polarizations.length;
  const shape = { rowCount: rows.length, channelCount: channels.length, polarizationCount };
  const kept = allocateBlock(shape, source.precision);
  const perRow = channels.length * polarizationCount;
  for (let start = 0, step = rowsPerBlock(perRow); start < rows.length; start += step) {
    job.checkpoint();
    const block = source.read({ rows: rows.subarray(start, start + step), channels });
    copyRun(block, 0, kept, start * perRow, block.flags.length);
  }
  return viewOf(source, source.metadata, (wanted) => {
    const block = allocateBlock(wanted, source.precision);
    const places = {
      rows: wanted.rows.map((row) => firstPassing(rows.length, (place) => rows[place] >= row)),
      channels: wanted.channels.map((channel) => channels.indexOf(channel)),
    };
    copySamples(kept, { ...wanted, ...places }, block);
    return block;
  });
}

/**
 * Each plane of a snapshot's cube, by number, with a dataset to read it from. Files are slow to give
 * a few channels at a time, so as many planes as fit in the bytes are read together.
 */
export function* channelSources(
  source: VisibilityDataset,
  { rows, groups, bytes }: { rows: Indices; groups: Group[]; bytes: number },
  job: Cancellable,
): Generator<[channel: number, dataset: VisibilityDataset]> {
  const sampleBytes = source.precision === 'single' ? 13 : 21;
  const widest = extent(groups.map(({ members }) => members.length))[1];
  const planeBytes = sampleBytes * rows.length * widest * source.metadata.polarizations.length;
  const step = Math.max(1, Math.floor(bytes / planeBytes));
  for (let first = 0; first < groups.length; first += step) {
    const some = groups.slice(first, first + step);
    const channels = Int32Array.from(some.flatMap(({ members }) => [...members]));
    const dataset = some.length > 1 ? held(source, rows, channels, job) : source;
    for (const place of some.keys()) yield [first + place, dataset];
  }
}
