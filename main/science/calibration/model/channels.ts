import { firstPassing } from '../../numerics/bisection.ts';
import { range } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';
import { allocateBlock, type VisibilityDataset } from '../../visibilities/dataset.ts';
import type { Channels } from '../../visibilities/metadata.ts';
import { pickSamples, viewOf } from '../../visibilities/view.ts';

/** One of the data's channels as a weighted sum of the model's. It is empty outside the model. */
export type Stencil = { channel: number; weight: number }[];

/** Centres within this share of a channel's width are one. */
const SAME_CHANNEL = 1e-3;

/** Channels more than this many usual steps apart have a gap between them. */
const WIDEST_STEP = 1.5;

function lagrange(channels: number[], frequency: Float64Array, hertz: number): Stencil {
  return channels.map((channel) => ({
    channel,
    weight: channels
      .filter((other) => other !== channel)
      .map((other) => (hertz - frequency[other]) / (frequency[channel] - frequency[other]))
      .reduce((product, factor) => product * factor, 1),
  }));
}

/**
 * A channel takes the model's at the same frequency, or else the mean of those that lie evenly
 * within it, or else a cubic through the nearest four.
 */
export function channelStencils(data: Channels, { frequency }: Channels): Stencil[] {
  const order = [...range(0, frequency.length)]
    .sort((a, b) => frequency[a] - frequency[b])
    .filter((channel, place, all) => frequency[channel] !== frequency[all[place - 1]]);
  const sorted = order.map((channel) => frequency[channel]);
  const step = median(sorted.slice(1).map((hertz, place) => hertz - sorted[place]));
  const from = (hertz: number): number => firstPassing(order.length, (at) => sorted[at] >= hertz);
  const joins = (place: number): boolean => sorted[place] - sorted[place - 1] <= WIDEST_STEP * step;
  return Array.from(data.frequency, (hertz, channel) => {
    const width = data.width[channel];
    const above = from(hertz - SAME_CHANNEL * width);
    if (sorted[above] <= hertz + SAME_CHANNEL * width)
      return [{ channel: order[above], weight: 1 }];
    const [low, high] = [from(hertz - width / 2), from(hertz + width / 2)];
    if (Math.abs(sorted[low] + sorted[high - 1] - 2 * hertz) < SAME_CHANNEL * width && high > low) {
      return order.slice(low, high).map((inner) => ({ channel: inner, weight: 1 / (high - low) }));
    }
    if (!joins(above)) return [];
    let [start, end] = [above - 1, above + 1];
    for (let round = 0; round < 2; round++) {
      if (end - start < 4 && joins(start)) start--;
      if (end - start < 4 && joins(end)) end++;
    }
    return lagrange(order.slice(start, end), frequency, hertz);
  });
}

/** The model on other channels. A sample is flagged if any that it is made from is. */
export function onChannels(
  model: VisibilityDataset,
  channels: Channels,
  stencils: Stencil[],
): VisibilityDataset {
  const metadata = { ...model.metadata, channels };
  if (stencils.every((stencil) => stencil.length === 1)) {
    const picked = Int32Array.from(stencils, ([{ channel }]) => channel);
    return viewOf(pickSamples(model, { channels: picked }), metadata);
  }
  return viewOf(model, metadata, (wanted) => {
    const block = allocateBlock(wanted, model.precision);
    const asked = Array.from(wanted.channels, (channel) => stencils[channel]);
    const needed = Int32Array.from(new Set(asked.flat().map(({ channel }) => channel))).sort();
    if (needed.length === 0) return { ...block, flags: block.flags.fill(1) };
    const places = new Map(Array.from(needed, (channel, place) => [channel, place]));
    const sums = asked.map((stencil) =>
      stencil.map(({ channel, weight }) => ({ place: places.get(channel) ?? 0, weight })),
    );
    const read = model.read({ ...wanted, channels: needed });
    const count = wanted.polarizationCount;
    for (let row = 0, to = 0; row < wanted.rowCount; row++) {
      for (const sum of sums) {
        for (let polarization = 0; polarization < count; polarization++, to++) {
          block.flags[to] = Number(sum.length === 0);
          for (const { place, weight } of sum) {
            const at = (row * needed.length + place) * count + polarization;
            block.data[2 * to] += weight * read.data[2 * at];
            block.data[2 * to + 1] += weight * read.data[2 * at + 1];
            block.flags[to] |= read.flags[at];
          }
        }
      }
    }
    return block;
  });
}
