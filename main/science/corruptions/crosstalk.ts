import { TURN } from '../constants.ts';
import { seededRandom } from '../numerics/random.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';
import { changeSamples } from '../visibilities/view.ts';
import { type Corruptions, STREAMS } from './corruptions.ts';
import { productOf } from './products.ts';

const LONGEST_DELAY = 1e-6;

/** Adds a exp(2πi ν τ + i φ) to each correlation of two antennas, the same at all times. */
export function withCrosstalk(
  source: VisibilityDataset,
  { seed, crosstalk = 0 }: Corruptions,
): VisibilityDataset {
  const { metadata } = source;
  return changeSamples(source, metadata, ({ data }, { rows, channels, polarizations }) => {
    rows.forEach((row, rowPlace) => {
      polarizations.forEach((polarization, place) => {
        const name = metadata.polarizations[polarization];
        const { stream, sign, isAuto } = productOf(metadata.rows, row, name);
        if (isAuto) return;
        const random = seededRandom(seed, STREAMS.crosstalk, ...stream);
        const [offset, delay] = [random.uniform(), LONGEST_DELAY * (2 * random.uniform() - 1)];
        channels.forEach((channel, index) => {
          const at = 2 * ((rowPlace * channels.length + index) * polarizations.length + place);
          const phase = sign * TURN * (offset + delay * metadata.channels.frequency[channel]);
          data[at] += crosstalk * Math.cos(phase);
          data[at + 1] += crosstalk * Math.sin(phase);
        });
      });
    });
  });
}
