import { fourierTransform } from '../../../../native/samples.ts';
import { InputError } from '../../../science/errors.ts';
import { type EvenGrid, evenGridOf } from '../../../science/numerics/even-grid.ts';
import { indicesWhere } from '../../../science/numerics/indices.ts';
import { taperAt } from '../../../science/numerics/tapers.ts';
import { spansOf } from './cells.ts';
import { blankSpectrum, type Strip } from './strip.ts';

/** The places of ascending frequencies on an even grid, which may have holes. */
function gridOf(frequencies: Float64Array): EvenGrid {
  if (frequencies.length < 2) {
    throw new InputError(
      `A delay spectrum needs two channels or more, and there ${frequencies.length === 1 ? 'is one' : 'are none'} here.`,
    );
  }
  const grid = evenGridOf(frequencies);
  if (grid) return grid;
  throw new InputError(
    'These channels are not evenly spaced. Zoom in to one spectral window against frequency, then choose delay.',
  );
}

/**
 * Ṽ(τ) = Σ w V(ν) exp(−2πi (ν − ν₀) τ) / Σ w, with w the taper, or zero where flagged, and ν₀ the
 * middle channel. A source of flux S peaks at S, at τ = b·ŝ / c.
 */
export function delayStrip(source: Strip, band: number[] | undefined, ignoreFlags: boolean): Strip {
  const { centre } = source.across;
  const channels = indicesWhere(
    centre.length,
    (at) => !band || (centre[at] >= band[0] && centre[at] <= band[1]),
  );
  const {
    places,
    step,
    length: count,
  } = gridOf(Float64Array.from(channels, (channel) => centre[channel]));
  const middle = count >> 1;
  const taper = Float64Array.from(places, (place) =>
    taperAt('blackman-harris', (place + 0.5) / count),
  );
  const slots = places.map((place) => (place - middle + count) % count);
  const delays = new Float64Array(count).map((_, at) => (at - middle) / (count * step));
  return {
    track: source.track,
    across: spansOf(delays, new Float64Array(count).fill(1 / (count * step))),
    *spectra(times, request) {
      const grid = new Float64Array(2 * count);
      const result = blankSpectrum(count);
      for (const { data, flags, sampleCounts } of source.spectra(times, request)) {
        let [weight, samples] = [0, 0];
        grid.fill(0);
        for (let at = 0; at < channels.length; at++) {
          const real = data[2 * channels[at]];
          const imaginary = data[2 * channels[at] + 1];
          if (!Number.isFinite(real + imaginary) || (flags[channels[at]] && !ignoreFlags)) continue;
          grid[2 * slots[at]] = taper[at] * real;
          grid[2 * slots[at] + 1] = taper[at] * imaginary;
          weight += taper[at];
          samples += taper[at] * sampleCounts[channels[at]];
        }
        fourierTransform(grid);
        for (let at = 0; at < grid.length; at++) grid[at] /= weight;
        result.data.set(grid.subarray(2 * (count - middle)));
        result.data.set(grid.subarray(0, 2 * (count - middle)), 2 * middle);
        result.flags.fill(weight > 0 ? 0 : 1);
        result.sampleCounts.fill(weight > 0 ? samples / weight : 0);
        yield result;
      }
    },
  };
}
