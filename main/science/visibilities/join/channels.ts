import { extent, range } from '../../numerics/indices.ts';
import type { Telescope } from '../../telescopes/telescope.ts';
import { FREQUENCY_TOLERANCE, valueAxis } from '../axes.ts';
import type { Channels, Equalization, VisibilityMetadata } from '../metadata.ts';
import type { Polarization } from '../polarization.ts';
import { cannotJoin, type Part } from './part.ts';

export interface JoinedChannels extends Pick<
  VisibilityMetadata,
  'channels' | 'windowPolarizations'
> {
  /** For each part, its own index of each joined channel, or −1. */
  own: Int32Array[];
}

interface Channel {
  frequency: number;
  width: number;
  windowId: number;
  /** Part to its own index. */
  own: Map<number, number>;
}

function joinWindowPolarizations(parts: Part[]): VisibilityMetadata['windowPolarizations'] {
  const [first] = parts;
  const odd = parts.find((part) => !part.windowPolarizations !== !first.windowPolarizations);
  const advice = 'Convert each with --ordinary-windows first.';
  if (odd) throw cannotJoin(first, odd, `only one has a polarization for each window. ${advice}`);
  if (!first.windowPolarizations) return undefined;
  const joined: Record<string, Polarization | undefined> = {};
  for (const part of parts) {
    for (const [id, polarization] of Object.entries(part.windowPolarizations ?? {})) {
      if ((joined[id] ??= polarization) === polarization) continue;
      throw cannotJoin(first, part, `window ${id} holds different polarizations. ${advice}`);
    }
  }
  return joined as Record<number, Polarization>;
}

/** Channels are told by frequency. Where windows of one part overlap, also by their turn. */
function distinctChannels(parts: Part[]): Channel[] {
  const all = Float64Array.from(parts.flatMap(({ channels }) => [...channels.frequency]));
  const ranks = valueAxis(all, FREQUENCY_TOLERANCE).ofRow;
  const byFrequency = new Map<string, Channel[]>();
  const distinct: Channel[] = [];
  let entry = 0;
  parts.forEach((part, index) => {
    part.channels.frequency.forEach((frequency, own) => {
      const [width, windowId] = [part.channels.width[own], part.channels.windowId[own]];
      const key = `${ranks[entry++]} ${part.windowPolarizations?.[windowId] ?? ''}`;
      const alike = byFrequency.get(key) ?? [];
      let channel = alike.find((candidate) => !candidate.own.has(index));
      if (!channel) {
        channel = { frequency, width, windowId, own: new Map() };
        byFrequency.set(key, [...alike, channel]);
        distinct.push(channel);
      } else if (Math.abs(channel.width - width) > FREQUENCY_TOLERANCE) {
        const [earlier] = channel.own.keys();
        throw cannotJoin(
          parts[earlier],
          part,
          `the channel at ${frequency / 1e6} MHz is ${channel.width} Hz wide in one and ${width} Hz in the other.`,
        );
      }
      channel.own.set(index, own);
    });
  });
  return distinct;
}

const descends = (frequency: ArrayLike<number>, index: number): boolean =>
  frequency[index] < frequency[index - 1];

/**
 * By frequency, keeping each window together. If any part descends, windows go by their number, and
 * one that descends throughout stays so.
 */
function inOrder(channels: Channel[], parts: Part[]): Channel[] {
  const anyDescends = parts.some(({ channels: { frequency } }) =>
    frequency.some((_, index) => descends(frequency, index)),
  );
  const windows = [...new Set(channels.map(({ windowId }) => windowId))].map((id) => {
    const members = channels.filter(({ windowId }) => windowId === id);
    const frequency = members.map((channel) => channel.frequency);
    const isDescending =
      anyDescends && range(1, members.length).every((index) => descends(frequency, index));
    if (!isDescending) members.sort((a, b) => a.frequency - b.frequency);
    return { members, rank: anyDescends ? id : extent(frequency)[0] };
  });
  return windows.sort((a, b) => a.rank - b.rank).flatMap(({ members }) => members);
}

/** As the files of one night do. */
function hasSameChannels({ channels: ours }: Part, { channels: theirs }: Part): boolean {
  const isSame = (hertz: number, at: number): boolean =>
    hertz === theirs.frequency[at] &&
    ours.width[at] === theirs.width[at] &&
    ours.windowId[at] === theirs.windowId[at];
  return ours.frequency.length === theirs.frequency.length && ours.frequency.every(isSame);
}

/** In the first part's order if it has every channel. */
export function joinChannels(parts: Part[]): JoinedChannels {
  const windowPolarizations = joinWindowPolarizations(parts);
  if (parts.length > 1 && parts.every((part) => hasSameChannels(part, parts[0]))) {
    const joined = joinChannels([parts[0]]);
    return { ...joined, windowPolarizations, own: parts.map(() => joined.own[0]) };
  }
  const distinct = distinctChannels(parts);
  const ordered =
    distinct.length === parts[0].channels.frequency.length ? distinct : inOrder(distinct, parts);
  const channels: Channels = {
    frequency: Float64Array.from(ordered, ({ frequency }) => frequency),
    width: Float64Array.from(ordered, ({ width }) => width),
    windowId: Int32Array.from(ordered, ({ windowId }) => windowId),
  };
  const own = parts.map((_, index) =>
    Int32Array.from(ordered, (channel) => channel.own.get(index) ?? -1),
  );
  return { channels, windowPolarizations, own };
}

/** Undefined unless every part has coefficients and they agree wherever they overlap. */
export function joinEqualization(
  parts: Part[],
  { antennas }: Telescope,
  { channels, own }: JoinedChannels,
): Equalization | undefined {
  const convention = parts[0].equalization?.convention;
  if (!parts.every(({ equalization }) => equalization && equalization.convention === convention))
    return undefined;
  const channelCount = channels.frequency.length;
  const places = new Map(antennas.map(({ number }, place) => [number, place]));
  const coefficients = new Float64Array(antennas.length * channelCount).fill(NaN);
  for (const [index, part] of parts.entries()) {
    for (const [antenna, { number }] of part.telescope.antennas.entries()) {
      const [from, to] = [
        antenna * part.channels.frequency.length,
        (places.get(number) ?? 0) * channelCount,
      ];
      for (let channel = 0; channel < channelCount; channel++) {
        if (own[index][channel] < 0) continue;
        const value = part.equalization?.coefficients[from + own[index][channel]] ?? 1;
        if (Math.abs(coefficients[to + channel] - value) > 1e-6 * Math.abs(value)) return undefined;
        coefficients[to + channel] = value;
      }
    }
  }
  return {
    convention,
    coefficients: coefficients.map((value) => (Number.isNaN(value) ? 1 : value)),
  };
}
