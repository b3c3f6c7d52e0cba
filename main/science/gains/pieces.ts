import { extent, range, runsOf } from '../numerics/indices.ts';
import type { ProgressCallback } from '../visibilities/dataset.ts';
import {
  allocateGains,
  copyGains,
  type GainBlock,
  type GainDataset,
  gainShapeOf,
  resolveGainRequest,
} from './dataset.ts';
import type { GainMetadata } from './metadata.ts';

/** About 7 MB. */
const SOLUTIONS_PER_PIECE = 2 ** 18;

/** The first antenna, channel and time of a piece, which has every Jones term. */
export type Corner = [antenna: number, channel: number, time: number];

/** How many antennas and channels make a piece: whole antennas if they fit, else part of one. */
function pieceSize(channelCount: number, perChannel: number): [antennas: number, channels: number] {
  const channels = Math.max(1, Math.floor(SOLUTIONS_PER_PIECE / perChannel));
  return [Math.max(1, Math.floor(channels / channelCount)), Math.min(channels, channelCount)];
}

/** Streams a whole dataset in the order of its layout, in bounded memory. */
export function* piecesOf(
  dataset: GainDataset,
  progress?: ProgressCallback,
): Generator<{ corner: Corner; block: GainBlock }> {
  const { antennaCount, channelCount, timeCount, jonesCount } = gainShapeOf(dataset.metadata);
  const [antennaStep, channelStep] = pieceSize(channelCount, timeCount * jonesCount);
  for (let antenna = 0; antenna < antennaCount; antenna += antennaStep) {
    const antennas = range(antenna, Math.min(antenna + antennaStep, antennaCount));
    for (let channel = 0; channel < channelCount; channel += channelStep) {
      const channels = range(channel, Math.min(channel + channelStep, channelCount));
      yield { corner: [antenna, channel, 0], block: dataset.read({ antennas, channels }) };
      progress?.(
        (antenna + (antennas.length * (channel + channels.length)) / channelCount) / antennaCount,
      );
    }
  }
}

/** A dataset over storage that can fill a block with the box of solutions from a corner on. */
export function gainsFromPieces(
  metadata: GainMetadata,
  fill: (corner: Corner, piece: GainBlock) => void,
  close: () => void,
): GainDataset {
  const jonesCount = metadata.jones.length;
  const read: GainDataset['read'] = (request) => {
    const wanted = resolveGainRequest(metadata, request);
    const block = allocateGains(metadata, wanted);
    if (block.flags.length === 0) return block;
    const [firstTime, lastTime] = extent(wanted.times);
    const timeCount = lastTime - firstTime + 1;
    const times = wanted.times.map((time) => time - firstTime);
    const [antennaStep, channelStep] = pieceSize(wanted.channelCount, timeCount * jonesCount);
    const everywhere = { times: range(0, wanted.timeCount), jones: range(0, wanted.jonesCount) };
    for (const a of runsOf(wanted.antennas, antennaStep)) {
      for (const c of runsOf(wanted.channels, channelStep)) {
        const piece = allocateGains(metadata, {
          antennaCount: a.count,
          channelCount: c.count,
          timeCount,
          jonesCount,
        });
        fill([a.start, c.start, firstTime], piece);
        const from = {
          antennas: range(0, a.count),
          channels: range(0, c.count),
          times,
          jones: wanted.jones,
        };
        const antennas = range(a.offset, a.offset + a.count);
        copyGains(piece, from, block, {
          ...everywhere,
          antennas,
          channels: range(c.offset, c.offset + c.count),
        });
      }
    }
    return block;
  };
  return { metadata, read, close };
}
