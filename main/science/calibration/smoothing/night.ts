import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import { InputError } from '../../errors.ts';
import { allocateGains, type GainDataset, resolveGainRequest } from '../../gains/dataset.ts';
import { joinGains } from '../../gains/join.ts';
import { matchChannels, matchTimes } from '../../gains/match.ts';
import type { GainMetadata } from '../../gains/metadata.ts';
import { pickGains } from '../../gains/pick.ts';
import { timesAt } from '../../gains/times.ts';
import { evenGridOf } from '../../numerics/even-grid.ts';
import { type Indices, indicesWhere, range } from '../../numerics/indices.ts';

export interface GainNight {
  /** The antennas, channels and Jones terms to smooth, at their times and the context's, ascending. */
  gains: GainDataset;
  /** Where each of the times to smooth lies among those. */
  ownTimes: Indices;
}

export function nightOfGains(
  own: GainDataset,
  context: GainDataset | undefined,
  names: string[],
): GainNight {
  const { metadata } = own;
  if (metadata.solution === 'delay') {
    throw new InputError(
      'expected complex gains, found delays. Turn them into gains with "convert --channels-from".',
    );
  }
  const whole = context ? joinGains([own, context], { names }) : own;
  const { antennas, jones, times } = whole.metadata;
  const gains = pickGains(whole, {
    antennas: metadata.antennas.map((number) => antennas.indexOf(number)),
    channels: matchChannels(whole.metadata, metadata.channels),
    times: range(0, times.timeJd.length).sort((a, b) => times.timeJd[a] - times.timeJd[b]),
    jones: Int32Array.from(metadata.jones, (term) => jones.indexOf(term)),
  });
  return { gains, ownTimes: matchTimes(gains.metadata.times, metadata.times.timeJd, true) };
}

/** The most that filling in may multiply the number of times by. */
const MOST_GROWTH = 50;

/** Gains with flagged solutions of 1 in the holes of their grid of times, if they lie on one. */
export function onEvenTimes(gains: GainDataset, table: EarthOrientationTable): GainDataset {
  const { times, telescope } = gains.metadata;
  const grid = evenGridOf(times.timeJd, 0.01);
  const count = times.timeJd.length;
  if (!grid || grid.length === count || grid.length > MOST_GROWTH * count || times.rangeJd)
    return gains;
  const [taken, start] = [new Set(grid.places), times.timeJd[grid.places.indexOf(0)]];
  const holes = indicesWhere(grid.length, (place) => !taken.has(place));
  const timeJd = Float64Array.from(holes, (place) => start + place * grid.step);
  const lengths = timeJd.map(() => times.integrationTime[0]);
  const metadata: GainMetadata = {
    ...gains.metadata,
    times: timesAt(timeJd, lengths, telescope.site.longitude, table),
  };
  const read: GainDataset['read'] = (request) => {
    const block = allocateGains(metadata, resolveGainRequest(metadata, request));
    block.flags.fill(1);
    return { ...block, values: block.values.map((_, at) => 1 - (at % 2)) };
  };
  return joinGains([gains, { metadata, read, close: () => undefined }]);
}

/** Where the reference lies among the antennas. */
export function referencePlace({ antennas, jones }: GainMetadata, antenna: number): number {
  if (jones.some((term) => term[0] !== term[1])) {
    throw new InputError(
      'a reference antenna can be set only for diagonal gains, and these have leakage terms.',
    );
  }
  if (antennas.includes(antenna)) return antennas.indexOf(antenna);
  throw new InputError(
    `the reference antenna ${antenna} has no gains. Choose one of ${antennas.join(', ')}.`,
  );
}

export type Solutions = { values: Float64Array; flags: Uint8Array };

/** Takes the reference's phase from each gain, and flags those for which it has none. */
export function referPhases({ values, flags }: Solutions, reference: Solutions): void {
  for (let at = 0; at < flags.length; at++) {
    const [a, b] = [reference.values[2 * at], reference.values[2 * at + 1]];
    const size = Math.sqrt(a * a + b * b);
    if (reference.flags[at] || !(size > 0 && size < Infinity)) {
      flags[at] = 1;
      continue;
    }
    const [real, imaginary] = [values[2 * at], values[2 * at + 1]];
    values[2 * at] = (a * real + b * imaginary) / size;
    values[2 * at + 1] = (a * imaginary - b * real) / size;
  }
}
