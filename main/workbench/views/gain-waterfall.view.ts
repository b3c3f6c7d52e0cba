import { z } from 'zod';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { gather, type Indices } from '../../science/numerics/indices.ts';
import { gainChoiceSchema, locateTerm, shownGains } from './gains/source.ts';
import { defineView } from './view.ts';
import { frame, type Waterfall, waterfallOf } from './waterfall.view.ts';
import { spansOf } from './waterfalls/cells.ts';
import { blankSpectrum, type Spectrum } from './waterfalls/strip.ts';

const TIMES_PER_READ = 256;

/** One antenna's gains against time and frequency. */
export default defineView({
  parameters: gainChoiceSchema.extend({ antenna: z.int(), frame }),
  compute({ paths, jones, antenna, frame: view }, request): Waterfall {
    const gains = shownGains(paths);
    const { channels, times, antennas } = gains.metadata;
    const place = antennas.indexOf(antenna);
    if (place < 0) throw new InputError(`These gains have no antenna ${antenna}.`);
    const term = locateTerm(gains.metadata, jones);

    function* spectra(wanted: Indices): Generator<Spectrum> {
      const spectrum = blankSpectrum(term.channels.length);
      for (let first = 0; first < wanted.length; first += TIMES_PER_READ) {
        request.checkpoint();
        const { values, flags, timeCount, channelCount } = gains.read({
          ...term,
          antennas: Int32Array.of(place),
          times: gather(term.times, wanted.slice(first, first + TIMES_PER_READ)),
        });
        for (let time = 0; time < timeCount; time++) {
          for (let channel = 0; channel < channelCount; channel++) {
            const solution = channel * timeCount + time;
            spectrum.data[2 * channel] = values[2 * solution];
            spectrum.data[2 * channel + 1] = values[2 * solution + 1];
            spectrum.flags[channel] = flags[solution];
          }
          yield spectrum;
        }
      }
    }

    const [timeJd, seconds] = [times.timeJd, times.integrationTime].map((column) =>
      gather(column, term.times),
    );
    const across = spansOf(
      gather(channels.frequency, term.channels),
      gather(channels.width, term.channels),
    );
    const track = { times: spansOf(timeJd, seconds, 1 / SECONDS_PER_DAY) };
    return waterfallOf({ track, across, spectra }, view, request);
  },
});
