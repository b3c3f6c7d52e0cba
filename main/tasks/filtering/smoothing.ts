import type { AutocorrelationFinder } from '../../science/calibration/smoothing/autocorrelations.ts';
import { type GainNight, referPhases } from '../../science/calibration/smoothing/night.ts';
import type { FeedReport, SmoothingSettings } from '../../science/calibration/smoothing/patch.ts';
import { type FeedWork, smoothFeed } from '../../science/calibration/smoothing/smooth-feed.ts';
import { InputError } from '../../science/errors.ts';
import { gatherSeries, scatterSeries } from '../../science/filtering/series.ts';
import { type GainBlock, gainShapeOf } from '../../science/gains/dataset.ts';
import type { JonesTerm } from '../../science/gains/metadata.ts';
import { isConsecutive, range } from '../../science/numerics/indices.ts';
import { stageOf } from '../flagging/tile-work.ts';
import type { Block, Job } from '../framework/task.ts';
import type { GainStore } from './gain-store.ts';
import { onPool } from './pool.ts';

export const smoothBlock: Block<FeedWork, FeedReport> = (work, job) =>
  smoothFeed(work, () => job.checkpoint());

export interface FeedResult extends FeedReport {
  antenna: number;
  jones: JonesTerm;
}

/** The copies that one feed's gains pass through. */
const BYTES_PER_SOLUTION = 130;

export interface SmoothingPass extends GainNight {
  settings: SmoothingSettings;
  /** The place of the antenna whose phase is taken from all. */
  reference?: number;
  autocorrelationOf?: AutocorrelationFinder;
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
      const autocorrelation = pass.autocorrelationOf?.(antenna, term, flags);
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
