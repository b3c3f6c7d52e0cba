import { type Indices, range } from '../numerics/indices.ts';
import { resolveAxis } from '../visibilities/dataset.ts';
import type { GainMetadata } from './metadata.ts';

export interface GainShape {
  antennaCount: number;
  channelCount: number;
  timeCount: number;
  jonesCount: number;
}

/** Solutions, each array laid out as [antenna][channel][time][Jones term]. */
export interface GainBlock extends GainShape {
  /** Gains with real and imaginary parts interleaved, or one delay in seconds to a solution. */
  values: Float64Array;
  /** Non-zero is bad. A flagged solution keeps its value. */
  flags: Uint8Array;
  /** Usually χ². */
  quality?: Float64Array;
  /** The same for the whole array: [channel][time][Jones term]. */
  totalQuality?: Float64Array;
}

/** Indices into a dataset's axes, in any order. An absent axis is taken whole. */
export interface GainRequest {
  antennas?: Indices;
  channels?: Indices;
  times?: Indices;
  jones?: Indices;
}

export type ResolvedGainRequest = Required<GainRequest> & GainShape;

/** Metadata in memory, and solutions on demand. A file is one, and so is a view of another. */
export interface GainDataset {
  readonly metadata: GainMetadata;
  /** Returns new arrays, which the caller may change. */
  read(request?: GainRequest): GainBlock;
  /** Releases its files. A view closes the dataset under it. */
  close(): void;
}

const valuesPerSolution = ({ solution }: GainMetadata): number => (solution === 'gain' ? 2 : 1);

export function gainShapeOf({ antennas, channels, times, jones }: GainMetadata): GainShape {
  return {
    antennaCount: antennas.length,
    channelCount: channels.frequency.length,
    timeCount: times.timeJd.length,
    jonesCount: jones.length,
  };
}

/** Zeros, unflagged, with the arrays that the metadata call for. */
export function allocateGains(metadata: GainMetadata, shape = gainShapeOf(metadata)): GainBlock {
  const { antennaCount, channelCount, timeCount, jonesCount } = shape;
  const perAntenna = channelCount * timeCount * jonesCount;
  const count = antennaCount * perAntenna;
  return {
    antennaCount,
    channelCount,
    timeCount,
    jonesCount,
    values: new Float64Array(valuesPerSolution(metadata) * count),
    flags: new Uint8Array(count),
    quality: metadata.hasQuality ? new Float64Array(count) : undefined,
    totalQuality: metadata.hasTotalQuality ? new Float64Array(perAntenna) : undefined,
  };
}

/** Fills in a request's absent axes, checks the others, and gives the block's shape. */
export function resolveGainRequest(
  metadata: GainMetadata,
  request: GainRequest = {},
): ResolvedGainRequest {
  const whole = gainShapeOf(metadata);
  const antennas = resolveAxis('place among the antennas', request.antennas, whole.antennaCount);
  const channels = resolveAxis('channel', request.channels, whole.channelCount);
  const times = resolveAxis('time', request.times, whole.timeCount);
  const jones = resolveAxis('Jones term', request.jones, whole.jonesCount);
  return {
    antennas,
    channels,
    times,
    jones,
    antennaCount: antennas.length,
    channelCount: channels.length,
    timeCount: times.length,
    jonesCount: jones.length,
  };
}

/** Where the requested solutions lie within one antenna's part of an array of this shape. */
function offsetsWithinAntenna(
  { timeCount, jonesCount }: Pick<GainShape, 'timeCount' | 'jonesCount'>,
  { channels, times, jones }: Omit<Required<GainRequest>, 'antennas'>,
): Indices {
  const offsets = new Int32Array(channels.length * times.length * jones.length);
  let next = 0;
  for (const channel of channels) {
    for (const time of times) {
      const first = (channel * timeCount + time) * jonesCount;
      for (let term = 0; term < jones.length; term++) offsets[next++] = first + jones[term];
    }
  }
  return offsets;
}

/** Copies the solutions at `from` in one block to the places `to` in another. */
export function copyGains(
  source: GainBlock,
  from: Required<GainRequest>,
  target: GainBlock,
  to: Required<GainRequest>,
): void {
  const [taken, given] = [offsetsWithinAntenna(source, from), offsetsWithinAntenna(target, to)];
  const width = source.values.length / source.flags.length;
  from.antennas.forEach((antenna, place) => {
    const sourceStart = (antenna * source.flags.length) / source.antennaCount;
    const targetStart = (to.antennas[place] * target.flags.length) / target.antennaCount;
    for (let index = 0; index < taken.length; index++) {
      const [read, write] = [sourceStart + taken[index], targetStart + given[index]];
      for (let part = 0; part < width; part++) {
        target.values[width * write + part] = source.values[width * read + part];
      }
      target.flags[write] = source.flags[read];
      if (source.quality && target.quality) target.quality[write] = source.quality[read];
    }
  });
  if (!source.totalQuality || !target.totalQuality) return;
  for (let index = 0; index < taken.length; index++) {
    target.totalQuality[given[index]] = source.totalQuality[taken[index]];
  }
}

/** Every place of a block, in order. */
export function wholeBlock(shape: GainShape): Required<GainRequest> {
  return {
    antennas: range(0, shape.antennaCount),
    channels: range(0, shape.channelCount),
    times: range(0, shape.timeCount),
    jones: range(0, shape.jonesCount),
  };
}

/** A dataset over solutions that are already in memory. */
export function gainsFromBlock(metadata: GainMetadata, solutions: GainBlock): GainDataset {
  return {
    metadata,
    read(request) {
      const wanted = resolveGainRequest(metadata, request);
      const block = allocateGains(metadata, wanted);
      copyGains(solutions, wanted, block, wholeBlock(block));
      return block;
    },
    close: () => undefined,
  };
}
