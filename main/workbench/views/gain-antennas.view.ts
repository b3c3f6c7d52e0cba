import { z } from 'zod';
import { gather } from '../../science/numerics/indices.ts';
import { median } from '../../science/numerics/medians.ts';
import { delayOfPhases } from './gains/delay.ts';
import { type PolarSpectrum, polarSpectrum } from './gains/polar.ts';
import { gainChoiceSchema, locateTerm, nearestPlace, shownGains } from './gains/source.ts';
import { defineView } from './view.ts';

export interface AntennaGains extends PolarSpectrum {
  antenna: number;
  delayNs: number;
  /** The median quality of the unflagged channels; NaN if the file has none. */
  chiSquared: number;
}

/** Every antenna's gains at one time, in order of number. */
export default defineView({
  parameters: gainChoiceSchema.extend({ timeJd: z.number() }),
  compute({ paths, jones, timeJd }): { frequency: Float64Array; antennas: AntennaGains[] } {
    const gains = shownGains(paths);
    const { metadata } = gains;
    const term = locateTerm(metadata, jones);
    const times = Int32Array.of(nearestPlace(metadata.times.timeJd, timeJd));
    const { values, flags, quality, channelCount } = gains.read({ ...term, times });
    const frequency = gather(metadata.channels.frequency, term.channels);
    const antennas = Array.from(metadata.antennas, (antenna, place) => {
      const spectrum = polarSpectrum(values, flags, place, channelCount);
      const good = quality
        ?.subarray(place * channelCount, (place + 1) * channelCount)
        .filter((value, channel) => value > 0 && spectrum.amplitude[channel] > 0);
      const delayNs = 1e9 * delayOfPhases(frequency, spectrum.phase);
      return { ...spectrum, antenna, delayNs, chiSquared: good?.length ? median(good) : NaN };
    });
    return { frequency, antennas: antennas.sort((a, b) => a.antenna - b.antenna) };
  },
});
