import { z } from 'zod';
import { openGains } from '../../../formats/gain-formats.ts';
import { InputError } from '../../../science/errors.ts';
import type { GainDataset } from '../../../science/gains/dataset.ts';
import { delaysToGains } from '../../../science/gains/delays.ts';
import type { GainMetadata } from '../../../science/gains/metadata.ts';
import { extent, type Indices, indicesWhere, range } from '../../../science/numerics/indices.ts';
import type { Channels } from '../../../science/visibilities/metadata.ts';
import { POLARIZATIONS } from '../../../science/visibilities/polarization.ts';
import { datasetPaths } from '../subjects/datasets.ts';
import { FileCache } from '../subjects/file-cache.ts';

export const gainChoiceSchema = z.object({ paths: datasetPaths, jones: z.enum(POLARIZATIONS) });

const CHANNELS_FOR_A_DELAY = 512;

const opened = new FileCache<GainDataset>(2);

export function cachedGains(paths: string[]): GainDataset {
  return opened.get(JSON.stringify(paths), () => {
    const gains = openGains(paths);
    return { value: gains, paths, release: () => gains.close() };
  });
}

function channelsAcross({ frequency, width, windowId }: Channels): Channels {
  const count = CHANNELS_FOR_A_DELAY * frequency.length;
  const windowOf = (channel: number): number => Math.floor(channel / CHANNELS_FOR_A_DELAY);
  return {
    frequency: Float64Array.from({ length: count }, (_, channel) => {
      const share = ((channel % CHANNELS_FOR_A_DELAY) + 0.5) / CHANNELS_FOR_A_DELAY - 0.5;
      return frequency[windowOf(channel)] + share * width[windowOf(channel)];
    }),
    width: new Float64Array(count).map((_, at) => width[windowOf(at)] / CHANNELS_FOR_A_DELAY),
    windowId: new Int32Array(count).map((_, at) => windowId[windowOf(at)]),
  };
}

/** Delays are shown as the gains that they stand for. */
export function shownGains(paths: string[]): GainDataset {
  const gains = cachedGains(paths);
  const { solution, channels } = gains.metadata;
  return solution === 'delay' ? delaysToGains(gains, channelsAcross(channels)) : gains;
}

/** Where a Jones term is stored, with its channels and times in ascending order. */
export function locateTerm(
  { channels, times, jones, windowJones }: GainMetadata,
  name: string,
): { channels: Indices; times: Indices; jones: Indices } {
  const term = windowJones ? 0 : jones.findIndex((each) => each === name);
  const holding = indicesWhere(
    channels.frequency.length,
    (channel) => !windowJones || windowJones[channels.windowId[channel]] === name,
  );
  if (term < 0 || holding.length === 0) throw new InputError(`These gains have no ${name} term.`);
  return {
    channels: holding.sort((a, b) => channels.frequency[a] - channels.frequency[b]),
    times: range(0, times.timeJd.length).sort((a, b) => times.timeJd[a] - times.timeJd[b]),
    jones: Int32Array.of(term),
  };
}

export function nearestPlace(values: Float64Array, wanted: number): number {
  const distances = values.map((value) => Math.abs(value - wanted));
  return distances.indexOf(extent(distances)[0]);
}
