import type { MatrixSize } from '../../science/calibration/model/sums.ts';
import { FREEDOMS, referredTo } from '../../science/calibration/sky/gauge.ts';
import type { SkySolution } from '../../science/calibration/sky/stefcal.ts';
import {
  allocateGains,
  type GainDataset,
  resolveGainRequest,
} from '../../science/gains/dataset.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { Cancellable } from '../framework/task.ts';
import { type SpectrumStore, spectrumStore } from '../redcal/store.ts';
import type { SkyPlan } from './sky-plan.ts';

/** Where xx, yy, xy and yx lie in a matrix. */
const ELEMENT_OF_TERM = [0, 3, 1, 2];

/**
 * Keeps solutions, on disk if they are many. A plane is one feed, or the whole matrix. An antenna's
 * record is its gain, whether that is solved, and its χ². One more record, after the antennas', has
 * the freedom and the χ² of the array in those last two places.
 */
export class SolutionTable {
  /** [plane][antenna]: in how many intervals it was solved. */
  readonly counts: Float64Array[];
  readonly #plan: SkyPlan;
  readonly #store: SpectrumStore;
  /** Numbers in a gain, in a record, and in the records of one interval. */
  readonly #gain: number;
  readonly #record: number;
  readonly #interval: number;
  /** Times under way, as [plane][channel interval][record]. */
  readonly #open = new Map<number, Float64Array[]>();

  constructor(plan: SkyPlan, size: MatrixSize, scratch: string) {
    const { antennas, jones, times } = plan.metadata;
    this.#plan = plan;
    this.#gain = 2 * size * size;
    this.#record = this.#gain + 2;
    this.#interval = this.#record * (antennas.length + 1);
    this.counts = Array.from(
      { length: jones.length / size ** 2 },
      () => new Float64Array(antennas.length),
    );
    const shape = {
      timeCount: times.timeJd.length,
      polarizationCount: this.counts.length,
      itemCount: antennas.length + 1,
      channelCount: plan.channelIntervalCount,
      partCount: this.#record,
    };
    this.#store = spectrumStore(shape, scratch);
  }

  #planesOf(time: number): Float64Array[] {
    const length = this.#interval * this.#plan.channelIntervalCount;
    const planes = this.#open.get(time) ?? this.counts.map(() => new Float64Array(length));
    this.#open.set(time, planes);
    return planes;
  }

  put(channel: number, time: number, plane: number, solution: SkySolution): void {
    const records = this.#planesOf(time)[plane].subarray(
      channel * this.#interval,
      (channel + 1) * this.#interval,
    );
    const gain = this.#gain;
    solution.isSolved.forEach((isSolved, antenna) => {
      if (!isSolved) return;
      this.counts[plane][antenna]++;
      const at = antenna * this.#record;
      for (let part = 0; part < gain; part++)
        records[at + part] = solution.gains[antenna * gain + part];
      records[at + gain] = 1;
      records[at + gain + 1] = solution.antennaChiSquared[antenna] || 0;
    });
    records.set([FREEDOMS.indexOf(solution.freedom), solution.chiSquared || 0], records.length - 2);
  }

  /** Called for each time, once all of its solutions are in. */
  finish(time: number): void {
    this.#planesOf(time).forEach((records, plane) => this.#store.put(time, plane, records));
    this.#open.delete(time);
  }

  #reopen(time: number): Float64Array[] {
    const [record, count] = [this.#record, this.#plan.channelIntervalCount];
    const planes = this.#planesOf(time);
    planes.forEach((records, plane) => {
      for (let item = 0; item * record < this.#interval; item++) {
        const own = this.#store.get(time, plane, item, 0, count);
        for (let to = item * record, from = 0; to < records.length; to += this.#interval) {
          for (let part = 0; part < record; part++) records[to + part] = own[from++];
        }
      }
    });
    return planes;
  }

  /** Gives the antenna that it used, if any is solved. */
  #refer(records: Float64Array, ranked: number[]): number | undefined {
    const [gain, record] = [this.#gain, this.#record];
    const reference = ranked.find((antenna) => records[antenna * record + gain]);
    if (reference === undefined) return undefined;
    const gains = new Float64Array(gain * ranked.length);
    const placeOf = (at: number): number => at + 2 * Math.floor(at / gain);
    for (let at = 0; at < gains.length; at++) gains[at] = records[placeOf(at)];
    const own = gains.subarray(reference * gain, (reference + 1) * gain);
    const turned = referredTo(own, gains, FREEDOMS[records[records.length - 2]]);
    for (let at = 0; at < gains.length; at++) records[placeOf(at)] = turned[at];
    return reference;
  }

  /** Refers each solution to the first of the ranked antennas that it has, and counts those that lack the very first. */
  referTo(ranked: number[], job: Cancellable): number {
    let substitutions = 0;
    for (const time of this.#plan.metadata.times.timeJd.keys()) {
      job.checkpoint();
      for (const records of this.#reopen(time)) {
        for (let start = 0; start < records.length; start += this.#interval) {
          const used = this.#refer(records.subarray(start, start + this.#interval), ranked);
          substitutions += Number(used !== undefined && used !== ranked[0]);
        }
      }
      this.finish(time);
    }
    return substitutions;
  }

  /** Each solution is repeated on the channels of its interval. What is not solved is the identity, flagged. */
  asGains(): GainDataset {
    const { metadata, intervalOfChannel } = this.#plan;
    const [gain, record, isFull] = [this.#gain, this.#record, this.#gain === 8];
    const read: GainDataset['read'] = (request) => {
      const wanted = resolveGainRequest(metadata, request);
      const block = allocateGains(metadata, wanted);
      const { values, flags, quality, totalQuality, channelCount, timeCount, jonesCount } = block;
      const intervals = wanted.channels.map((channel) => intervalOfChannel[channel]);
      const [low, high] = extent(intervals);
      const stride = timeCount * jonesCount;
      for (let cell = 0; cell < stride; cell++) {
        const [time, term] = [
          wanted.times[Math.floor(cell / jonesCount)],
          wanted.jones[cell % jonesCount],
        ];
        const part = isFull ? 2 * ELEMENT_OF_TERM[term] : 0;
        const recordsOf = (item: number): Float64Array =>
          this.#store.get(time, isFull ? 0 : term, item, low, high - low + 1);
        const totals = recordsOf(metadata.antennas.length);
        for (let channel = 0; totalQuality && channel < channelCount; channel++) {
          totalQuality[channel * stride + cell] =
            totals[(intervals[channel] - low) * record + gain + 1];
        }
        wanted.antennas.forEach((antenna, place) => {
          const own = recordsOf(antenna);
          for (
            let channel = 0, at = place * channelCount * stride + cell;
            channel < channelCount;
            channel++, at += stride
          ) {
            const from = (intervals[channel] - low) * record;
            flags[at] = 1 - own[from + gain];
            values[2 * at] = flags[at] ? Number(term < 2 || !isFull) : own[from + part];
            values[2 * at + 1] = own[from + part + 1];
            if (quality) quality[at] = own[from + gain + 1];
          }
        });
      }
      return block;
    };
    return { metadata, read, close: () => this.close() };
  }

  close(): void {
    this.#store.close();
  }
}
