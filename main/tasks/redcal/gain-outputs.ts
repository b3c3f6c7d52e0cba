import type { RedundantLayout } from '../../science/calibration/redundant/layout.ts';
import { firstcalGains, SOLUTION } from '../../science/calibration/redundant/omnical.ts';
import {
  allocateGains,
  type GainBlock,
  type GainDataset,
  resolveGainRequest,
} from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { extent, gather, type Indices } from '../../science/numerics/indices.ts';
import { firstMembers } from '../../science/visibilities/groups.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Feed } from './solving.ts';
import type { SpectrumStore } from './store.ts';

export function gainMetadataOf(
  { telescope, channels, rows, history }: VisibilityMetadata,
  { antennas, timeJd, rowsOfTime }: RedundantLayout,
  feeds: Feed[],
): GainMetadata {
  const [lst, integrationTime] = [rows.lst, rows.integrationTime].map((column) =>
    gather(column, firstMembers(rowsOfTime)),
  );
  return {
    telescope,
    solution: 'gain',
    antennas,
    channels,
    wideBand: false,
    times: { timeJd, lst, integrationTime },
    jones: feeds.map(({ term }) => term),
    convention: 'divide',
    style: 'redundant',
    hasQuality: true,
    hasTotalQuality: true,
    provenance: {},
    history,
    keywords: {},
  };
}

/** Places among the dataset's axes, and where the spectrum lies in a block. */
interface Spectrum extends Record<'antenna' | 'time' | 'term' | 'first' | 'step', number> {
  channels: Indices;
}

function gainsBySpectrum(
  metadata: GainMetadata,
  fill: (spectrum: Spectrum, block: GainBlock) => void,
): GainDataset {
  const read: GainDataset['read'] = (request) => {
    const wanted = resolveGainRequest(metadata, request);
    const { channels, channelCount, timeCount, jonesCount } = wanted;
    const block = allocateGains(metadata, wanted);
    const step = timeCount * jonesCount;
    wanted.antennas.forEach((antenna, place) => {
      let first = place * channelCount * step;
      for (const time of wanted.times) {
        for (const term of wanted.jones)
          fill({ antenna, time, term, channels, first: first++, step }, block);
      }
    });
    return block;
  };
  return { metadata, read, close: () => undefined };
}

/** What was not solved is flagged, with a gain of 1 and a χ² of 0. */
export function omnicalDataset(metadata: GainMetadata, store: SpectrumStore): GainDataset {
  return gainsBySpectrum(metadata, ({ antenna, time, term, channels, first, step }, block) => {
    const { values, flags, quality, totalQuality } = block;
    const [lowest, highest] = extent(channels);
    const own = store.get(time, term, antenna, lowest, highest + 1 - lowest);
    for (let index = 0, to = first; index < channels.length; index++, to += step) {
      const from = SOLUTION.length * (channels[index] - lowest);
      const isSolved = !Number.isNaN(own[from + SOLUTION.real]);
      flags[to] = Number(!isSolved);
      values[2 * to] = isSolved ? own[from + SOLUTION.real] : 1;
      values[2 * to + 1] = own[from + SOLUTION.imaginary] || 0;
      if (quality) quality[to] = own[from + SOLUTION.chiSquared] || 0;
    }
    if (first >= step || !totalQuality) return;
    const total = store.get(time, term, metadata.antennas.length, lowest, highest + 1 - lowest);
    channels.forEach((channel, index) => {
      const from = SOLUTION.length * (channel - lowest) + SOLUTION.chiSquared;
      totalQuality[first + index * step] = total[from] || 0;
    });
  });
}

export function firstcalDataset(metadata: GainMetadata, feeds: Feed[]): GainDataset {
  const plain = { ...metadata, hasQuality: false, hasTotalQuality: false };
  return gainsBySpectrum(plain, ({ antenna, time, term, channels, first, step }, block) => {
    const { firstcal } = feeds[term].times[time];
    const [delays, offsets] = [firstcal?.delays, firstcal?.offsets].map((all) =>
      Float64Array.of(all?.[antenna] ?? NaN),
    );
    const gains = firstcalGains({ delays, offsets }, gather(metadata.channels.frequency, channels));
    for (let from = 0, to = first; from < gains.length; from += 2, to += step) {
      block.flags[to] = Number(Number.isNaN(delays[0]));
      block.values[2 * to] = gains[from];
      block.values[2 * to + 1] = gains[from + 1];
    }
  });
}
