import { InputError } from '../errors.ts';
import type { VisibilityDataset } from './dataset.ts';
import type { Equalization } from './metadata.ts';
import { changeSamples, recorded } from './view.ts';

/**
 * Divides or multiplies each visibility by its two antennas' coefficients, and drops them so that
 * it cannot be done twice. Where one is zero the sample is flagged and kept.
 */
export function removeEqualization(
  source: VisibilityDataset,
  convention: Equalization['convention'] = source.metadata.equalization?.convention,
): VisibilityDataset {
  const { equalization, telescope, rows, channels } = source.metadata;
  if (!equalization) throw new InputError('The data have no equalization coefficients to remove.');
  if (!convention) {
    throw new InputError(
      'The data do not say whether their equalization coefficients are removed by dividing or by multiplying. Say which.',
    );
  }
  const { coefficients } = equalization;
  const starts = new Map(
    telescope.antennas.map(({ number }, place) => [number, place * channels.frequency.length]),
  );
  const metadata = { ...source.metadata, equalization: undefined };
  const removed = changeSamples(source, metadata, ({ data, flags, polarizationCount }, wanted) => {
    let sample = 0;
    for (const row of wanted.rows) {
      const first = starts.get(rows.antenna1[row]) ?? 0;
      const second = starts.get(rows.antenna2[row]) ?? 0;
      for (const channel of wanted.channels) {
        const product = coefficients[first + channel] * coefficients[second + channel];
        const factor = convention === 'divide' ? 1 / product : product;
        const isUsable = product !== 0 && Number.isFinite(product);
        for (const end = sample + polarizationCount; sample < end; sample++) {
          if (isUsable) {
            data[2 * sample] *= factor;
            data[2 * sample + 1] *= factor;
          } else {
            flags[sample] = 1;
          }
        }
      }
    }
  });
  return recorded(removed, `Removed the equalization coefficients (${convention})`);
}
