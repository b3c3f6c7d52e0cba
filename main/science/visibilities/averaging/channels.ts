import { InputError } from '../../errors.ts';
import type { Indices } from '../../numerics/indices.ts';
import { rowsPerBlock, type VisibilityDataset } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { channelsByWindow } from '../reorder.ts';
import { recorded, viewOf, withChannels } from '../view.ts';
import { Accumulator, type AverageOptions } from './accumulator.ts';

export interface ChannelAverageOptions extends AverageOptions {
  /** Drops the channels left over at the end of a window, instead of making a narrower one. */
  dropRagged?: boolean;
}

const totalOf = (values: Float64Array, bin: Indices, offset = 0): number =>
  bin.reduce((total, channel) => total + values[offset + channel], 0);

function averagedMetadata(metadata: VisibilityMetadata, bins: Indices[]): VisibilityMetadata {
  const { frequency, width } = metadata.channels;
  const averaged = withChannels(
    metadata,
    Int32Array.from(bins, (bin) => bin[0]),
  );
  averaged.channels.frequency = Float64Array.from(
    bins,
    (bin) => totalOf(frequency, bin) / bin.length,
  );
  averaged.channels.width = Float64Array.from(bins, (bin) => totalOf(width, bin));
  const { equalization } = metadata;
  if (equalization) {
    const coefficients = metadata.telescope.antennas.flatMap((_, antenna) =>
      bins.map(
        (bin) => totalOf(equalization.coefficients, bin, antenna * frequency.length) / bin.length,
      ),
    );
    averaged.equalization = { ...equalization, coefficients: Float64Array.from(coefficients) };
  }
  return averaged;
}

/**
 * Averages every `count` channels of each window. Sample counts are averaged too, so that a count
 * of 1 still means that all of a channel was measured.
 */
export function averageChannels(
  source: VisibilityDataset,
  count: number,
  options: ChannelAverageOptions = {},
): VisibilityDataset {
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`Expected a whole number of channels to average, found ${count}.`);
  if (count === 1) return source;
  const bins = channelsByWindow(source.metadata.channels)
    .flatMap((window) =>
      Array.from({ length: Math.ceil(window.length / count) }, (_, bin) =>
        window.subarray(bin * count, (bin + 1) * count),
      ),
    )
    .filter((bin) => bin.length === count || !options.dropRagged);
  if (bins.length === 0)
    throw new InputError(`No window has ${count} channels, so nothing would be left.`);

  const averaged = viewOf(source, averagedMetadata(source.metadata, bins), (wanted) => {
    const { rowCount, polarizationCount } = wanted;
    const chosen = Array.from(wanted.channels, (channel) => [...bins[channel]]);
    const channels = Int32Array.from(chosen.flat());
    const places = chosen.flatMap((bin, place) => bin.map(() => place));
    const targets = new Int32Array(channels.length * polarizationCount).map(
      (_, sample) =>
        places[Math.floor(sample / polarizationCount)] * polarizationCount +
        (sample % polarizationCount),
    );
    const perRow = wanted.channelCount * polarizationCount;
    const accumulator = new Accumulator(wanted, options);
    for (let first = 0; first < rowCount; first += rowsPerBlock(targets.length)) {
      const rows = wanted.rows.subarray(first, first + rowsPerBlock(targets.length));
      const block = source.read({ rows, channels, polarizations: wanted.polarizations });
      for (let row = 0; row < rows.length; row++)
        accumulator.add(block, row * targets.length, targets, (first + row) * perRow, 1);
    }
    const block = accumulator.result(source.precision);
    const shares = Float64Array.from(
      { length: perRow },
      (_, sample) => 1 / chosen[Math.floor(sample / polarizationCount)].length,
    );
    for (let first = 0; first < block.sampleCounts.length; first += perRow) {
      for (let sample = 0; sample < perRow; sample++)
        block.sampleCounts[first + sample] *= shares[sample];
    }
    return block;
  });
  return recorded(averaged, `${options.sum ? 'Summed' : 'Averaged'} every ${count} channels`);
}
