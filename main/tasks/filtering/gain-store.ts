import {
  allocateGains,
  copyGains,
  type GainBlock,
  type GainDataset,
  gainShapeOf,
  resolveGainRequest,
  wholeBlock,
} from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { extent } from '../../science/numerics/indices.ts';
import { createSpool } from './spool.ts';

/** Smoothed gains, stored a feed at a time as [channel][time]. */
export interface GainStore extends GainDataset {
  put(antenna: number, term: number, solutions: Pick<GainBlock, 'values' | 'flags'>): void;
}

/** @param source gives the χ², which smoothing leaves alone */
export function gainStore(metadata: GainMetadata, source: GainDataset, output: string): GainStore {
  const { antennaCount, channelCount, timeCount, jonesCount } = gainShapeOf(metadata);
  const size = channelCount * timeCount;
  const spool = createSpool(17 * size * antennaCount * jonesCount, output);
  const startOf = (antenna: number, term: number): number =>
    17 * size * (antenna * jonesCount + term);
  const plain = { ...metadata, hasQuality: false, hasTotalQuality: false };
  return {
    metadata,
    put(antenna, term, { values, flags }) {
      spool.put(values, startOf(antenna, term));
      spool.put(flags, startOf(antenna, term) + 16 * size);
    },
    read(request) {
      const wanted = resolveGainRequest(metadata, request);
      const block =
        metadata.hasQuality || metadata.hasTotalQuality
          ? source.read(request)
          : allocateGains(metadata, wanted);
      if (block.flags.length === 0) return block;
      const [low, high] = extent(wanted.channels);
      const piece = allocateGains(plain, {
        antennaCount: 1,
        channelCount: high - low + 1,
        timeCount,
        jonesCount: 1,
      });
      const from = {
        ...wholeBlock(piece),
        channels: wanted.channels.map((channel) => channel - low),
        times: wanted.times,
      };
      wanted.antennas.forEach((antenna, place) => {
        wanted.jones.forEach((term, offset) => {
          spool.take(piece.values, startOf(antenna, term) + 16 * low * timeCount);
          spool.take(piece.flags, startOf(antenna, term) + 16 * size + low * timeCount);
          copyGains(piece, from, block, {
            ...wholeBlock(block),
            antennas: Int32Array.of(place),
            jones: Int32Array.of(offset),
          });
        });
      });
      return block;
    },
    close: () => spool.close(),
  };
}
