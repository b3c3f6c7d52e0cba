import { InputError } from '../../science/errors.ts';
import { addVotes, allocateVotes, type Votes } from '../../science/flagging/broadcast.ts';
import type { CandidateSettings } from '../../science/flagging/candidates.ts';
import { windowRanges } from '../../science/flagging/plane.ts';
import {
  type GainQuantity,
  gainSamples,
  searchTile,
  searchTiling,
  type TileCandidates,
  type TileSearch,
} from '../../science/flagging/search.ts';
import { tilesOf } from '../../science/flagging/tiles.ts';
import { type GainDataset, gainShapeOf } from '../../science/gains/dataset.ts';
import { range } from '../../science/numerics/indices.ts';
import { inLanes } from '../framework/lanes.ts';
import type { Block, Job } from '../framework/task.ts';
import type { CandidateStore } from './candidate-store.ts';
import { forEachTile, type Pass } from './tile-work.ts';

export const searchBlock: Block<TileSearch, TileCandidates> = (part, job) =>
  searchTile(part, () => job.checkpoint());

/** Searches every baseline of a night, and counts the candidates in each pixel. */
export async function searchVisibilities(
  pass: Pass,
  settings: CandidateSettings,
  store?: CandidateStore,
): Promise<Votes> {
  const { windowId } = pass.dataset.metadata.channels;
  const [windows, width] = [windowRanges(windowId), pass.night.samplesPerRow];
  const votes = allocateVotes(pass.night.timeJd.length, windowId.length);
  await forEachTile(pass, searchTiling(settings), async (tile, samples) => {
    const found = await pass.job.compute(searchBlock, { samples, tile, windows, settings });
    addVotes(votes, found.votes, tile.firstTime);
    tile.rows.forEach((row, place) => {
      const isOwn = tile.times[place] >= 0 && tile.times[place] < tile.timeCount;
      if (isOwn) store?.put(row, found.flags.subarray(place * width, (place + 1) * width));
    });
  });
  return votes;
}

/** Refuses gains that cannot be searched. */
export function gainQuantityOf(gains: GainDataset, wanted: 'gains' | 'chi2'): GainQuantity {
  const { solution, wideBand, hasQuality, hasTotalQuality } = gains.metadata;
  if (solution !== 'gain' || wideBand)
    throw new InputError(
      'Interference shows only in gains for each channel, and these are delays or wide-band gains.',
    );
  if (wanted === 'chi2' && !hasQuality && !hasTotalQuality)
    throw new InputError('These gains carry no χ². Search the gains themselves.');
  return wanted === 'chi2' && !hasQuality ? 'total-chi2' : wanted;
}

/** The same over every antenna's solutions, on their own times and channels. */
export async function searchGains(
  gains: GainDataset,
  wanted: 'gains' | 'chi2',
  settings: CandidateSettings,
  job: Job,
): Promise<Votes> {
  const { channels, times } = gains.metadata;
  const quantity = gainQuantityOf(gains, wanted);
  const { antennaCount, timeCount, channelCount } = gainShapeOf(gains.metadata);
  const votes = allocateVotes(timeCount, channelCount);
  const order = range(0, timeCount);
  const tiles = [
    ...tilesOf(
      { ...times, timeOfRow: order, series: [order], samplesPerRow: channelCount },
      searchTiling(settings),
    ),
  ];
  const antennas = [...range(0, quantity === 'total-chi2' ? 1 : antennaCount)];
  const parts = tiles.flatMap((tile) => antennas.map((antenna) => ({ tile, antenna })));
  await inLanes(job.threads + 1, parts, async ({ tile, antenna }) => {
    job.checkpoint();
    const samples = gainSamples(gains, quantity, antenna, tile.rows);
    const found = await job.compute(searchBlock, {
      samples,
      tile,
      windows: windowRanges(channels.windowId),
      settings,
    });
    addVotes(votes, found.votes, tile.firstTime);
  });
  return votes;
}
