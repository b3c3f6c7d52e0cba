import { InputError } from '../../errors.ts';
import { gatherSeries, type Series } from '../../filtering/series.ts';
import { feedRenamer, matchChannels, matchTimes } from '../../gains/match.ts';
import type { GainMetadata } from '../../gains/metadata.ts';
import { gather, indicesWhere, range } from '../../numerics/indices.ts';
import type { FeedName } from '../../telescopes/telescope.ts';
import type { VisibilityDataset } from '../../visibilities/dataset.ts';
import { meanSpectrum } from './mean-spectrum.ts';

/**
 * Gives a feed's mean autocorrelation on the gains' channels, by its places among the gains.
 *
 * @param flags of the feed's gains, [channel][time]. Raw data have none of their own for interference.
 */
export type AutocorrelationFinder = (
  antenna: number,
  term: number,
  flags: Uint8Array,
) => Series | undefined;

export function autocorrelationFinder(
  data: VisibilityDataset,
  gains: GainMetadata,
): AutocorrelationFinder {
  const { rows, polarizations } = data.metadata;
  const autos = indicesWhere(
    rows.antenna1.length,
    (row) => rows.antenna1[row] === rows.antenna2[row],
  );
  if (autos.length === 0) {
    throw new InputError(
      'expected autocorrelations, found none. Without --autos, reflections are fitted to the gains.',
    );
  }
  const channels = matchChannels(gains, data.metadata.channels);
  const rename = feedRenamer(gains, data.metadata);
  return (antenna, term, flags) => {
    const polarization = polarizations.findIndex(
      (name) => name[0] === name[1] && rename(name[0] as FeedName).repeat(2) === gains.jones[term],
    );
    const own = gather(
      autos,
      indicesWhere(autos.length, (at) => rows.antenna1[autos[at]] === gains.antennas[antenna]),
    );
    if (polarization < 0 || own.length === 0) return undefined;
    const block = data.read({ rows: own, polarizations: Int32Array.of(polarization) });
    matchTimes(gains.times, gather(rows.timeJd, own), true).forEach((time, row) => {
      channels.forEach((channel, at) => {
        block.flags[row * channels.length + at] |=
          flags[channel * gains.times.timeJd.length + time];
      });
    });
    const starts = range(0, own.length).map((row) => row * channels.length);
    const mean = meanSpectrum(
      gatherSeries(block.data, block.flags, { starts, stride: 1, length: channels.length }),
    );
    const { length } = gains.channels.frequency;
    const power = {
      values: new Float64Array(2 * length),
      flags: new Uint8Array(length).fill(1),
      length,
    };
    channels.forEach((channel, at) => {
      power.values[2 * channel] = mean.values[2 * at];
      power.flags[channel] = Number(!(mean.values[2 * at] > 0));
    });
    return power;
  };
}
