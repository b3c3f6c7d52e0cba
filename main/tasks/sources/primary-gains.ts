import { withFitsImage } from '../../formats/fits-image/read.ts';
import type { SkyPosition } from '../../science/astrometry/frames.ts';
import { InputError } from '../../science/errors.ts';
import { skyToPixel } from '../../science/imaging/wcs.ts';
import { extent } from '../../science/numerics/indices.ts';
import { formatFrequency, span } from '../framework/wording.ts';

/** Frequencies this near, as a fraction, are the same. */
const SAME_FREQUENCY = 1e-3;

/** The channels to either side of a frequency, each with its share. */
function sharesOf(
  listed: number[],
  hertz: number,
  file: string,
): [channel: number, share: number][] {
  const nearest = (keep: (other: number) => boolean): number =>
    listed.reduce(
      (best, other, at) =>
        keep(other) && (best < 0 || Math.abs(other - hertz) < Math.abs(listed[best] - hertz))
          ? at
          : best,
      -1,
    );
  const same = nearest((other) => Math.abs(other / hertz - 1) < SAME_FREQUENCY);
  if (same >= 0) return [[same, 1]];
  const [below, above] = [nearest((other) => other < hertz), nearest((other) => other > hertz)];
  if (below < 0 || above < 0) {
    const band = span(extent(listed), formatFrequency);
    throw new InputError(
      `expected a primary beam that covers ${formatFrequency(hertz)}, found ${band}.`,
      { file },
    );
  }
  const share = (hertz - listed[below]) / (listed[above] - listed[below]);
  return [
    [below, 1 - share],
    [above, share],
  ];
}

/**
 * A beam cube's power, interpolated linearly in place and frequency.
 *
 * @returns [position][frequency], with NaN off the cube
 */
export function primaryGains(
  path: string,
  positions: SkyPosition[],
  frequencies: number[],
): Float64Array[] {
  return withFitsImage(path, (file) => {
    const { width, height, wcs } = file.header;
    // The edge pixels hold out to their own edges.
    const onto = (place: number, length: number): number =>
      place > -0.5 && place < length - 0.5 ? Math.min(length - 1, Math.max(0, place)) : NaN;
    const places = positions
      .map(skyToPixel(wcs))
      .map(([x, y]) => [onto(x, width), onto(y, height)]);
    const gains = places.map(() => new Float64Array(frequencies.length));
    const [low, high] = extent(places.map(([, row]) => row));
    const [start, end] = low <= high ? [Math.floor(low), Math.ceil(high) + 1] : [0, 1];
    frequencies.forEach((hertz, at) => {
      for (const [channel, share] of sharesOf(file.header.frequencies, hertz, path)) {
        const pixels = file.readRows({ channel }, [start, end]);
        places.forEach(([x, y], place) => {
          const along = (row: number): number =>
            (1 - (x % 1)) * pixels[(row - start) * width + Math.floor(x)] +
            (x % 1) * pixels[(row - start) * width + Math.ceil(x)];
          gains[place][at] +=
            share * ((1 - (y % 1)) * along(Math.floor(y)) + (y % 1) * along(Math.ceil(y)));
        });
      }
    });
    return gains;
  });
}
