import type { AutocorrelationFinder } from '../../science/calibration/smoothing/autocorrelations.ts';
import { type GainNight, referPhases } from '../../science/calibration/smoothing/night.ts';
import type { FeedReport, SmoothingSettings } from '../../science/calibration/smoothing/patch.ts';
import {
  hasZeroPhase,
  referenceRipple,
} from '../../science/calibration/smoothing/reference-ripple.ts';
import { type FeedWork, smoothFeed } from '../../science/calibration/smoothing/smooth-feed.ts';
import { InputError } from '../../science/errors.ts';
import { gatherSeries, scatterSeries } from '../../science/filtering/series.ts';
import { type GainBlock, gainShapeOf } from '../../science/gains/dataset.ts';
import type { JonesTerm } from '../../science/gains/metadata.ts';
import { isConsecutive, range } from '../../science/numerics/indices.ts';
import { stageOf } from '../framework/stages.ts';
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

/** The feeds that settle the sign of the reference's delays. */
const WITNESSES = 4;

/** One Jones term's {@link referenceRipple}, if echoes are sought and an antenna has zero phase. */
function rippleOf(
  { gains, settings }: SmoothingPass,
  readFeed: (antenna: number) => GainBlock,
): Float64Array | undefined {
  if (!settings.echoSearch) return undefined;
  const { antennas, channels } = gains.metadata;
  const others: GainBlock[] = [];
  let reference: GainBlock | undefined;
  for (let antenna = 0; antenna < antennas.length; antenna++) {
    const feed = readFeed(antenna);
    if (!reference && hasZeroPhase(feed)) reference = feed;
    else if (others.length < WITNESSES && feed.flags.includes(0)) others.push(feed);
    if (reference && others.length === WITNESSES) break;
  }
  return reference && referenceRipple(reference, others, channels, settings.echoSearch);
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
  function readReferred(antenna: number, term: number): GainBlock {
    const block = readFeed(antenna, term);
    if (references) referPhases(block, references[term]);
    return block;
  }
  // Leakage terms would need the ripple too, and the phase between the feeds with it.
  const isDiagonal = jones.every(([first, second]) => first === second);
  const ripples = jones.map((_, term) =>
    isDiagonal ? rippleOf(pass, (antenna) => readReferred(antenna, term)) : undefined,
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
      const block = readReferred(antenna, term);
      values.set(block.values);
      flags.set(block.flags);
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
        ripple: ripples[term],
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
