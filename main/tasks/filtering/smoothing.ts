import { type GainNight, referPhases } from '../../science/calibration/smoothing/night.ts';
import {
  type FeedReport,
  type FeedWork,
  smoothFeed,
  type SmoothingSettings,
} from '../../science/calibration/smoothing/smooth-feed.ts';
import { InputError } from '../../science/errors.ts';
import { gatherSeries, scatterSeries, type Series } from '../../science/filtering/series.ts';
import {
  allocateGains,
  copyGains,
  type GainBlock,
  type GainDataset,
  gainShapeOf,
  resolveGainRequest,
  wholeBlock,
} from '../../science/gains/dataset.ts';
import type { GainMetadata, JonesTerm } from '../../science/gains/metadata.ts';
import { extent, isConsecutive, range } from '../../science/numerics/indices.ts';
import { stageOf } from '../flagging/tile-work.ts';
import type { Block, Job } from '../framework/task.ts';
import { onPool } from './pool.ts';
import { createSpool } from './spool.ts';

export const smoothBlock: Block<FeedWork, FeedReport> = (work, job) =>
  smoothFeed(work, () => job.checkpoint());

export interface FeedResult extends FeedReport {
  antenna: number;
  jones: JonesTerm;
}

/** The copies that one feed's gains pass through. */
const BYTES_PER_SOLUTION = 130;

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

export interface SmoothingPass extends GainNight {
  settings: SmoothingSettings;
  /** The place of the antenna whose phase is taken from all. */
  reference?: number;
  autocorrelationOf?: (antenna: number, term: number) => Series | undefined;
}

/** Smooths each feed on the pool, and puts its own times in the store. */
export async function smoothFeeds(
  pass: SmoothingPass,
  store: GainStore,
  job: Job,
): Promise<FeedResult[]> {
  const { gains, ownTimes, settings, reference } = pass;
  const { antennas, jones, channels, times } = gains.metadata;
  const { antennaCount, channelCount, timeCount, jonesCount } = gainShapeOf(gains.metadata);
  const readFeed = (antenna: number, term: number): GainBlock =>
    gains.read({ antennas: Int32Array.of(antenna), jones: Int32Array.of(term) });
  const references =
    reference === undefined ? undefined : jones.map((_, term) => readFeed(reference, term));
  const dead = references?.findIndex(({ flags }) => !flags.includes(0)) ?? -1;
  if (dead >= 0)
    throw new InputError(
      `The reference antenna's ${jones[dead]} gains are all flagged. Choose another.`,
    );
  const isWanted = new Uint8Array(timeCount);
  for (const time of ownTimes) isWanted[time] = 1;
  const size = channelCount * timeCount;
  const results: FeedResult[] = [];
  const load = {
    bytesPerItem: BYTES_PER_SOLUTION * size,
    sampleCount: channelCount * ownTimes.length * antennaCount * jonesCount,
  };
  await onPool(
    [...range(0, antennaCount * jonesCount)],
    load,
    job,
    stageOf(job, 'Smoothing', 0, 0.8),
    async (feed, lane) => {
      const [antenna, term] = [Math.floor(feed / jonesCount), feed % jonesCount];
      const { data, flags } = lane.samples('gains', size, 'double');
      const values = data as Float64Array;
      const block = readFeed(antenna, term);
      values.set(block.values);
      flags.set(block.flags);
      if (references) referPhases({ values, flags }, references[term]);
      const autocorrelation = pass.autocorrelationOf?.(antenna, term);
      const isLeakage = jones[term][0] !== jones[term][1];
      const work = {
        values,
        flags,
        timeJd: times.timeJd,
        isWanted,
        channels,
        isLeakage,
        autocorrelation,
        settings,
      };
      results[feed] = {
        antenna: antennas[antenna],
        jones: jones[term],
        ...(await lane.compute(smoothBlock, work)),
      };
      if (ownTimes.length === timeCount && isConsecutive(ownTimes))
        return store.put(antenna, term, work);
      const spectra = gatherSeries(values, flags, {
        starts: ownTimes,
        stride: timeCount,
        length: channelCount,
      });
      const own = {
        values: values.subarray(0, spectra.values.length),
        flags: flags.subarray(0, spectra.flags.length),
      };
      scatterSeries(spectra, own.values, own.flags, {
        starts: range(0, ownTimes.length),
        stride: ownTimes.length,
        length: channelCount,
      });
      store.put(antenna, term, own);
    },
  );
  return results;
}
