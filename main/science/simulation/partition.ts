import type { Precision } from '../visibilities/dataset.ts';
import {
  bytesPerSample,
  directCost,
  positionCost,
  type SliceCost,
  sliceCost,
  type Workload,
} from './cost.ts';
import type { Observation } from './observation.ts';

/** `end` is excluded. */
export interface Span {
  start: number;
  end: number;
}

export const lengthOf = ({ start, end }: Span): number => end - start;

/** Whole rows of output, which are gathered in memory and then written. */
export interface Slab {
  times: Span;
  baselines: Span;
}

/** One worker's share of a slab. */
export interface Part extends Slab {
  channels: Span;
  sources: Span;
}

/** The most that a part takes of each axis. */
export type PartSize = Record<keyof Part, number>;

/** With every source up. Half of them usually are. */
const PART_SECONDS = 0.15;
const PART_BYTES = 4e6;
const LARGEST_SLAB_BYTES = 64e6;

/** A source's Jones matrices and the like take about this much for each beam. */
const SOURCE_BYTES_PER_BEAM = 200;
const STOKES_BYTES = 32;
const FEWEST_SOURCES = 512;

const NUFFT_PART_BYTES = 32e6;
const BASELINE_BYTES = 300;
const FEWEST_TRANSFORMED = 32_768;
/** The sources' cost over the grid's that is aimed at. */
const GRID_SHARES = 20;
/** A job cannot be cancelled while sources are prepared. */
const PREPARING_SECONDS = 0.5;

/** The size that splits `length` into the fewest near-equal runs of at most `most`. */
function evenSize(length: number, most: number): number {
  return Math.ceil(length / Math.ceil(length / Math.max(1, Math.floor(most))));
}

type Shares = Pick<PartSize, 'baselines' | 'sources'>;

/** Adds as many channels, and then times, as fit in a part's seconds and bytes. */
function withSlices(
  workload: Workload,
  { baselines, sources }: Shares,
  cost: SliceCost,
  cellBytes: number,
  partBytes: number,
): PartSize {
  const channelCount = workload.channels.frequency.length;
  const slice = cost(baselines, sources);
  const slices = partBytes / Math.max(baselines * cellBytes, sources * STOKES_BYTES);
  const channels = evenSize(channelCount, Math.min(PART_SECONDS / slice, slices));
  const timesThatFit = Math.min(
    PART_SECONDS / (channelCount * slice + sources * positionCost(workload)),
    partBytes / (baselines * channelCount * cellBytes),
  );
  return { times: evenSize(workload.timeJd.length, timesThatFit), baselines, channels, sources };
}

/** For the direct sum, which costs the same however it is cut. */
export function partSize(workload: Workload, precision: Precision, memoryBytes: number): PartSize {
  const { sky, beams, polarizations } = workload;
  const channelCount = workload.channels.frequency.length;
  const cellBytes = polarizations.length * bytesPerSample(precision);
  const slabBytes = Math.min(LARGEST_SLAB_BYTES, memoryBytes / 8);
  const partBytes = Math.min(PART_BYTES, slabBytes / 4);
  const baselines = evenSize(
    workload.baselines.length,
    Math.min(slabBytes / channelCount, partBytes) / cellBytes,
  );
  const cost = sliceCost(workload, directCost(workload, precision));
  const perSource = cost(baselines, 1) - cost(baselines, 0) + positionCost(workload);
  const roomForSources = Math.max(
    FEWEST_SOURCES,
    (2 * partBytes) / (beams.length * SOURCE_BYTES_PER_BEAM),
  );
  const sources = evenSize(sky.ra.length, Math.min(PART_SECONDS / perSource, roomForSources));
  return withSlices(workload, { baselines, sources }, cost, cellBytes, partBytes);
}

/**
 * For the NUFFT, where every part pays for a whole grid. A part takes as many baselines as memory
 * allows, and enough sources to outweigh the grid.
 */
export function nufftPartSize(
  workload: Workload,
  precision: Precision,
  memoryBytes: number,
  cost: SliceCost,
): PartSize {
  const { sky, beams, channels, polarizations } = workload;
  const cellBytes = polarizations.length * bytesPerSample(precision);
  const room = memoryBytes / 16;
  const baselines = evenSize(
    workload.baselines.length,
    Math.min((4 * room) / (channels.frequency.length * cellBytes), room / BASELINE_BYTES),
  );
  const preparing = sliceCost(workload, () => 0);
  const perSource = preparing(baselines, 1) - preparing(baselines, 0) + positionCost(workload);
  const enough = Math.max(FEWEST_TRANSFORMED, (GRID_SHARES * cost(baselines, 0)) / perSource);
  const most = Math.min(
    PREPARING_SECONDS / perSource,
    room / (beams.length * SOURCE_BYTES_PER_BEAM),
  );
  const sources = evenSize(sky.ra.length, Math.min(enough, Math.max(FEWEST_SOURCES, most)));
  const partBytes = Math.min(NUFFT_PART_BYTES, room);
  return withSlices(workload, { baselines, sources }, cost, cellBytes, partBytes);
}

export function* spans(length: number, size: number): Generator<Span> {
  for (let start = 0; start < length; start += size) {
    yield { start, end: Math.min(start + size, length) };
  }
}

/** The parts of one slab, then of the next. */
export function* partsOf(observation: Observation, size: PartSize): Generator<Part> {
  for (const times of spans(observation.timeJd.length, size.times)) {
    for (const baselines of spans(observation.baselines.length, size.baselines)) {
      for (const channels of spans(observation.channels.frequency.length, size.channels)) {
        for (const sources of spans(observation.sky.ra.length, size.sources)) {
          yield { times, baselines, channels, sources };
        }
      }
    }
  }
}
