import type { Precision } from '../visibilities/dataset.ts';
import { bytesPerSample, positionCost, sliceCost } from './cost.ts';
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

/** The size that splits `length` into the fewest near-equal runs of at most `most`. */
function evenSize(length: number, most: number): number {
  return Math.ceil(length / Math.ceil(length / Math.max(1, Math.floor(most))));
}

/** The threads play no part, so they cannot change a result. */
export function partSize(
  observation: Observation,
  precision: Precision,
  memoryBytes: number,
): PartSize {
  const { sky, timeJd, beams, polarizations } = observation;
  const channelCount = observation.channels.frequency.length;
  const cellBytes = polarizations.length * bytesPerSample(precision);
  const slabBytes = Math.min(LARGEST_SLAB_BYTES, memoryBytes / 8);
  const partBytes = Math.min(PART_BYTES, slabBytes / 4);
  const baselines = evenSize(
    observation.baselines.length,
    Math.min(slabBytes / channelCount, partBytes) / cellBytes,
  );
  const cost = sliceCost(observation, precision);
  const perPosition = positionCost(observation);
  const perSource = cost(baselines, 1) - cost(baselines, 0) + perPosition;
  const roomForSources = Math.max(
    FEWEST_SOURCES,
    (2 * partBytes) / (beams.length * SOURCE_BYTES_PER_BEAM),
  );
  const sources = evenSize(sky.names.length, Math.min(PART_SECONDS / perSource, roomForSources));
  const slice = cost(baselines, sources);
  const slices = partBytes / Math.max(baselines * cellBytes, sources * STOKES_BYTES);
  const channels = evenSize(channelCount, Math.min(PART_SECONDS / slice, slices));
  const timesThatFit = Math.min(
    PART_SECONDS / (channelCount * slice + sources * perPosition),
    partBytes / (baselines * channelCount * cellBytes),
  );
  return { times: evenSize(timeJd.length, timesThatFit), baselines, channels, sources };
}

function* spans(length: number, size: number): Generator<Span> {
  for (let start = 0; start < length; start += size) {
    yield { start, end: Math.min(start + size, length) };
  }
}

/** The parts of one slab, then of the next. */
export function* partsOf(observation: Observation, size: PartSize): Generator<Part> {
  for (const times of spans(observation.timeJd.length, size.times)) {
    for (const baselines of spans(observation.baselines.length, size.baselines)) {
      for (const channels of spans(observation.channels.frequency.length, size.channels)) {
        for (const sources of spans(observation.sky.names.length, size.sources)) {
          yield { times, baselines, channels, sources };
        }
      }
    }
  }
}
