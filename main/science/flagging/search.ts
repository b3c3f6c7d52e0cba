import type { GainDataset } from '../gains/dataset.ts';
import { range } from '../numerics/indices.ts';
import type { VisibilityBlock } from '../visibilities/dataset.ts';
import { allocateVotes, type Votes } from './broadcast.ts';
import { type CandidateSettings, findCandidates, reachOf } from './candidates.ts';
import { type ChannelRange, planeOf } from './plane.ts';
import type { Tile, Tiling } from './tiles.ts';
import { GROWN } from './watershed.ts';

/** What a search needs of a block. */
export type Samples = Omit<VisibilityBlock, 'sampleCounts'>;

export interface TileSearch {
  samples: Samples;
  tile: Omit<Tile, 'rows'>;
  windows: ChannelRange[];
  settings: CandidateSettings;
}

export interface TileCandidates {
  votes: Votes;
  /** [row][channel][polarization], set only at the tile's own times. */
  flags: Uint8Array;
}

export function searchTiling(settings: CandidateSettings): Tiling {
  const reach = reachOf(settings);
  return { timesPerTile: Math.max(256, 6 * reach), rowsBefore: reach, rowsAfter: reach };
}

/** Searches each baseline, polarization and spectral window of a tile by itself. */
export function searchTile(
  { samples, tile, windows, settings }: TileSearch,
  checkpoint?: () => void,
): TileCandidates {
  const { channelCount, polarizationCount } = samples;
  const votes = allocateVotes(tile.timeCount, channelCount);
  const flags = new Uint8Array(samples.flags.length);
  const search = (series: Int32Array, polarization: number, [first, end]: ChannelRange): void => {
    const plane = planeOf(samples, series, polarization, settings.quantity, [first, end]);
    const found = findCandidates(plane, settings);
    series.forEach((row, place) => {
      const time = tile.times[row];
      if (time < 0 || time >= tile.timeCount) return;
      for (let channel = first, at = place * (end - first); channel < end; channel++, at++) {
        if (!Number.isNaN(plane.values[at])) votes.searched[time * channelCount + channel]++;
        if (!found[at]) continue;
        votes.candidates[time * channelCount + channel]++;
        if (found[at] !== GROWN) votes.seeds[time * channelCount + channel]++;
        flags[(row * channelCount + channel) * polarizationCount + polarization] = 1;
      }
    });
  };
  for (const series of tile.series) {
    for (let polarization = 0; polarization < polarizationCount; polarization++) {
      checkpoint?.();
      for (const window of windows) search(series, polarization, window);
    }
  }
  return { votes, flags };
}

/** Each antenna's gains or χ², or the whole array's χ². */
export type GainQuantity = 'gains' | 'chi2' | 'total-chi2';

/** One antenna's solutions at some times, laid out as a baseline's visibilities would be. */
export function gainSamples(
  gains: GainDataset,
  quantity: GainQuantity,
  antenna: number,
  times: Int32Array,
): Samples {
  const block = gains.read({ antennas: range(antenna, antenna + 1), times });
  const { channelCount, timeCount, jonesCount } = block;
  const data = new Float64Array(2 * block.flags.length);
  const flags = new Uint8Array(block.flags.length);
  const chi2 = quantity === 'chi2' ? block.quality : block.totalQuality;
  for (let from = 0; from < flags.length; from++) {
    const time = Math.floor(from / jonesCount) % timeCount;
    const channel = Math.floor(from / (jonesCount * timeCount));
    const to = (time * channelCount + channel) * jonesCount + (from % jonesCount);
    data[2 * to] = quantity === 'gains' ? block.values[2 * from] : (chi2?.[from] ?? NaN);
    if (quantity === 'gains') data[2 * to + 1] = block.values[2 * from + 1];
    if (quantity !== 'total-chi2') flags[to] = block.flags[from];
  }
  return { rowCount: timeCount, channelCount, polarizationCount: jonesCount, data, flags };
}
