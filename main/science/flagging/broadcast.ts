import { type PlaneShape, stretchesWhere } from './plane.ts';

/** For each pixel of a waterfall, how many samples were searched and how many are candidates. */
export interface Votes extends PlaneShape {
  searched: Uint32Array;
  candidates: Uint32Array;
  /** The candidates that passed a threshold by themselves. */
  seeds: Uint32Array;
}

export function allocateVotes(timeCount: number, channelCount: number): Votes {
  const size = timeCount * channelCount;
  return {
    timeCount,
    channelCount,
    searched: new Uint32Array(size),
    candidates: new Uint32Array(size),
    seeds: new Uint32Array(size),
  };
}

/** Adds the votes of some times to those of the night. */
export function addVotes(night: Votes, part: Votes, firstTime: number): void {
  const offset = firstTime * night.channelCount;
  for (let at = 0; at < part.searched.length; at++) {
    night.searched[offset + at] += part.searched[at];
    night.candidates[offset + at] += part.candidates[at];
    night.seeds[offset + at] += part.seeds[at];
  }
}

/** Fractions of samples that are candidates, above which all of them are flagged. */
export interface BroadcastSettings {
  integrationFraction: number;
  channelFraction: number;
  pixelFraction: number;
  /** A pixel with no seed needs this many σ more candidates than noise beside a flag would give. */
  chanceSigma: number;
  /** A pixel with this many flagged side neighbours is flagged too. Zero: none is. */
  holeNeighbours: number;
  /** The greatest share of the remaining pixels that whole channels and integrations may take. */
  broadcastLimit: number;
}

export const BROADCAST_DEFAULTS: BroadcastSettings = {
  integrationFraction: 0.25,
  channelFraction: 0.05,
  pixelFraction: 0.1,
  chanceSigma: 4,
  holeNeighbours: 3,
  broadcastLimit: 0.004,
};

export interface Broadcast {
  /** [time][channel] */
  flags: Uint8Array;
  wholeTimes: number[];
  wholeChannels: number[];
  /** Those over their fraction that the limit spared. */
  sparedTimes: number[];
  sparedChannels: number[];
}

/** Adjacent channels or integrations, which are flagged together or not at all. */
interface Stripe {
  axis: 'Times' | 'Channels';
  indices: number[];
  /** The pixels that it would newly flag. */
  cost: number;
}

function stripesOf(
  votes: Votes,
  flags: Uint8Array,
  axis: Stripe['axis'],
  threshold: number,
): Stripe[] {
  const { timeCount, channelCount, searched, candidates } = votes;
  const length = axis === 'Times' ? timeCount : channelCount;
  const [fractions, pixels, costs] = [0, 1, 2].map(() => new Float64Array(length));
  for (let time = 0, at = 0; time < timeCount; time++) {
    for (let channel = 0; channel < channelCount; channel++, at++) {
      if (searched[at] === 0) continue;
      const index = axis === 'Times' ? time : channel;
      fractions[index] += candidates[at] / searched[at];
      pixels[index]++;
      costs[index] += 1 - flags[at];
    }
  }
  const stretches = stretchesWhere(length, (index) => fractions[index] / pixels[index] > threshold);
  return stretches.map(([first, end]) => ({
    axis,
    indices: Array.from({ length: end - first }, (_, place) => first + place),
    cost: costs.subarray(first, end).reduce((sum, cost) => sum + cost),
  }));
}

function fillStripe(
  { timeCount, channelCount }: PlaneShape,
  flags: Uint8Array,
  { axis, indices }: Stripe,
): void {
  const [first, end] = [indices[0], indices[0] + indices.length];
  if (axis === 'Times') flags.fill(1, first * channelCount, end * channelCount);
  else {
    for (let time = 0; time < timeCount; time++) {
      flags.fill(1, time * channelCount + first, time * channelCount + end);
    }
  }
}

/** The share of noise that passes 2σ. */
const CHANCE = 0.046;

function flagPixels(votes: Votes, settings: BroadcastSettings): Uint8Array {
  const { searched, candidates, seeds, channelCount } = votes;
  const found = new Uint8Array(searched.length);
  for (let at = 0; at < found.length; at++) {
    if (!(candidates[at] / searched[at] > settings.pixelFraction)) continue;
    const expected = CHANCE * searched[at];
    const margin = settings.chanceSigma * Math.sqrt(expected * (1 - CHANCE));
    found[at] = Number(seeds[at] > 0 || margin === 0 || candidates[at] > expected + margin);
  }
  if (settings.holeNeighbours === 0) return found;
  return found.map((flag, at) => {
    const channel = at % channelCount;
    let neighbours =
      (channel > 0 ? found[at - 1] : 0) + (channel < channelCount - 1 ? found[at + 1] : 0);
    if (at >= channelCount) neighbours += found[at - channelCount];
    if (at + channelCount < found.length) neighbours += found[at + channelCount];
    return flag | Number(neighbours >= settings.holeNeighbours);
  });
}

/**
 * One waterfall of flags for every baseline, as in HERA memo 45. Whole channels and integrations
 * are taken cheapest first, until they would pass the limit; a limit of 1 takes them all.
 */
export function broadcastVotes(votes: Votes, settings: BroadcastSettings): Broadcast {
  const flags = flagPixels(votes, settings);
  const remaining = votes.searched.reduce(
    (sum, count, at) => sum + Number(count > 0 && !flags[at]),
    0,
  );
  const stripes = [
    ...stripesOf(votes, flags, 'Times', settings.integrationFraction),
    ...stripesOf(votes, flags, 'Channels', settings.channelFraction),
  ].sort((a, b) => a.cost / a.indices.length - b.cost / b.indices.length);
  const result: Broadcast = {
    flags,
    wholeTimes: [],
    wholeChannels: [],
    sparedTimes: [],
    sparedChannels: [],
  };
  let allowance = settings.broadcastLimit >= 1 ? Infinity : settings.broadcastLimit * remaining;
  for (const stripe of stripes) {
    const isTaken = stripe.cost <= allowance;
    const list = result[`${isTaken ? 'whole' : 'spared'}${stripe.axis}`];
    for (const index of stripe.indices) list.push(index);
    if (!isTaken) continue;
    allowance -= stripe.cost;
    fillStripe(votes, flags, stripe);
  }
  for (const list of [
    result.wholeTimes,
    result.wholeChannels,
    result.sparedTimes,
    result.sparedChannels,
  ]) {
    list.sort((a, b) => a - b);
  }
  return result;
}
