import { gather } from '../numerics/indices.ts';
import { gatherChannels } from '../visibilities/view.ts';
import { type GainDataset, type GainRequest, resolveGainRequest } from './dataset.ts';
import type { GainMetadata } from './metadata.ts';
import { pickTimes } from './times.ts';

/** Antennas, channels, times and Jones terms by index, in any order. */
export function pickGains(source: GainDataset, request: GainRequest): GainDataset {
  const whole = source.metadata;
  const picked = resolveGainRequest(whole, request);
  const metadata: GainMetadata = {
    ...whole,
    antennas: gather(whole.antennas, picked.antennas),
    channels: gatherChannels(whole.channels, picked.channels),
    times: pickTimes(whole.times, picked.times),
    jones: Array.from(picked.jones, (index) => whole.jones[index]),
  };
  if (whole.windowJones) {
    const { windowJones } = whole;
    const ids = [...new Set(metadata.channels.windowId)];
    metadata.windowJones = Object.fromEntries(ids.map((id) => [id, windowJones[id]]));
    metadata.jones = [windowJones[ids[0]]];
  }
  return {
    metadata,
    read(asked) {
      const wanted = resolveGainRequest(metadata, asked);
      return source.read({
        antennas: gather(picked.antennas, wanted.antennas),
        channels: gather(picked.channels, wanted.channels),
        times: gather(picked.times, wanted.times),
        jones: gather(picked.jones, wanted.jones),
      });
    },
    close: () => source.close(),
  };
}
