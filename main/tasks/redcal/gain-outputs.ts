import type { RedundantLayout } from '../../science/calibration/redundant/layout.ts';
import { firstcalGains, SOLUTION } from '../../science/calibration/redundant/omnical.ts';
import type { GainBlock, GainDataset } from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { gainsFromPieces } from '../../science/gains/pieces.ts';
import { gather } from '../../science/numerics/indices.ts';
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

/** Visits each spectrum of a block, with the place of its first solution and the step to the next. */
function forEachSpectrum(
  { antennaCount, channelCount, timeCount, jonesCount }: GainBlock,
  visit: (antenna: number, time: number, term: number, first: number, step: number) => void,
): void {
  const step = timeCount * jonesCount;
  for (let antenna = 0; antenna < antennaCount; antenna++) {
    for (let time = 0; time < timeCount; time++) {
      for (let term = 0; term < jonesCount; term++)
        visit(antenna, time, term, antenna * channelCount * step + time * jonesCount + term, step);
    }
  }
}

/** What was not solved is flagged, with a gain of 1 and a χ² of 0. */
export function omnicalDataset(metadata: GainMetadata, store: SpectrumStore): GainDataset {
  return gainsFromPieces(
    metadata,
    ([firstAntenna, firstChannel, firstTime], piece) => {
      const { values, flags, quality, totalQuality, channelCount } = piece;
      forEachSpectrum(piece, (antenna, time, term, first, step) => {
        const spectrumOf = (item: number): Float64Array =>
          store.get(firstTime + time, term, item, firstChannel, channelCount);
        const own = spectrumOf(firstAntenna + antenna);
        for (let from = 0, to = first; from < own.length; from += SOLUTION.length, to += step) {
          const isSolved = !Number.isNaN(own[from + SOLUTION.real]);
          flags[to] = Number(!isSolved);
          values[2 * to] = isSolved ? own[from + SOLUTION.real] : 1;
          values[2 * to + 1] = own[from + SOLUTION.imaginary] || 0;
          if (quality) quality[to] = own[from + SOLUTION.chiSquared] || 0;
        }
        if (antenna > 0 || !totalQuality) return;
        const total = spectrumOf(metadata.antennas.length);
        for (let from = 0, to = first; from < total.length; from += SOLUTION.length, to += step)
          totalQuality[to] = total[from + SOLUTION.chiSquared] || 0;
      });
    },
    () => undefined,
  );
}

export function firstcalDataset(metadata: GainMetadata, feeds: Feed[]): GainDataset {
  return gainsFromPieces(
    { ...metadata, hasQuality: false, hasTotalQuality: false },
    ([firstAntenna, firstChannel, firstTime], piece) => {
      const { frequency } = metadata.channels;
      const frequencies = frequency.subarray(firstChannel, firstChannel + piece.channelCount);
      forEachSpectrum(piece, (antenna, time, term, first, step) => {
        const { firstcal } = feeds[term].times[firstTime + time];
        const [delays, offsets] = [firstcal?.delays, firstcal?.offsets].map((all) =>
          Float64Array.of(all?.[firstAntenna + antenna] ?? NaN),
        );
        const gains = firstcalGains({ delays, offsets }, frequencies);
        for (let from = 0, to = first; from < gains.length; from += 2, to += step) {
          piece.flags[to] = Number(Number.isNaN(delays[0]));
          piece.values[2 * to] = gains[from];
          piece.values[2 * to + 1] = gains[from + 1];
        }
      });
    },
    () => undefined,
  );
}
