import { InputError } from '../../science/errors.ts';
import { FREQUENCY_TOLERANCE } from '../../science/visibilities/axes.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import type { Band } from './frequencies.ts';

/** A width that has been through single precision still counts as the spacing. */
const WIDTH_TOLERANCE = 2e-7;

function bandOf(
  { frequency, width, windowId }: Channels,
  start: number,
  length: number,
): Band | undefined {
  const first = frequency[start];
  const spacing = (frequency[start + length - 1] - first) / (length - 1);
  const stated = width[start] * (spacing < 0 ? -1 : 1);
  const step = Math.abs(spacing - stated) * length > FREQUENCY_TOLERANCE ? spacing : stated;
  for (let channel = start; channel < start + length; channel++) {
    const isInStep =
      Math.abs(first + (channel - start) * step - frequency[channel]) <= FREQUENCY_TOLERANCE;
    const isAsWide =
      Math.abs(width[channel] - Math.abs(step)) <=
      WIDTH_TOLERANCE * Math.abs(step) + FREQUENCY_TOLERANCE;
    if (!isInStep || !isAsWide || windowId[channel] !== windowId[start]) return undefined;
  }
  return { first, step };
}

/**
 * Cuts the channels into the fewest IFs. All IFs have one length, and an IF's channels touch one
 * another. At worst each channel is an IF.
 */
export function planBands(channels: Channels): Band[] {
  const count = channels.frequency.length;
  for (let length = count; length > 0; length--) {
    if (count % length !== 0) continue;
    const bands = Array.from({ length: count / length }, (_, band) =>
      bandOf(channels, band * length, length),
    );
    if (bands.every((band) => band !== undefined)) return bands;
  }
  throw new InputError('UVFITS needs a finite frequency and width for each channel.');
}
