import { gatherSeries, multiplyBy, type Series, tone } from '../../filtering/series.ts';
import { windowRanges } from '../../flagging/plane.ts';
import { range } from '../../numerics/indices.ts';
import type { Channels } from '../../visibilities/metadata.ts';
import { echoFactor } from './echo-fit.ts';
import { meanSpectrum } from './mean-spectrum.ts';
import type { Solutions } from './night.ts';
import { echoesInGains, echoesInPower, type EchoSearch } from './reflections.ts';

/** Radians: what single precision leaves of a phase of zero. */
const ROUNDING = 1e-5;

export const hasZeroPhase = ({ values, flags }: Solutions): boolean =>
  flags.includes(0) &&
  flags.every((flag, at) => flag || Math.abs(values[2 * at + 1]) <= ROUNDING * values[2 * at]);

function meanIn({ values, flags }: Solutions, timeCount: number, window: [number, number]): Series {
  const [first, end] = window;
  const starts = range(first * timeCount, (first + 1) * timeCount);
  return meanSpectrum(
    gatherSeries(values, flags, { starts, stride: timeCount, length: end - first }),
  );
}

/**
 * Zeroing the reference antenna's phase takes the phase of its echoes, arg(1 + Σ), from every gain,
 * where it looks like two more echoes at ±τ. This is that phase as a factor for each channel. It is
 * found from the reference's |1 + Σ|², with the sign that leaves the fewest echoes in some other feeds.
 *
 * @param reference [channel][time], as are the others
 */
export function referenceRipple(
  reference: Solutions,
  others: Solutions[],
  { frequency, windowId }: Channels,
  search: EchoSearch,
): Float64Array {
  const ripple = tone(frequency, 0);
  const timeCount = reference.flags.length / frequency.length;
  for (const window of windowRanges(windowId)) {
    const frequencies = frequency.subarray(...window);
    const mean = meanIn(reference, timeCount, window);
    const power = { ...mean, values: mean.values.map((part, at) => (at % 2 ? 0 : part ** 2)) };
    const echoes = echoesInPower(power, frequencies, search);
    if (echoes.length === 0) continue;
    const factor = echoFactor(echoes, frequencies);
    const plain = factor.map((part, at) => part / Math.hypot(part, factor[at ^ 1]));
    const opposite = plain.map((part, at) => (at % 2 ? -part : part));
    const spectra = others.map((other) => meanIn(other, timeCount, window));
    const echoCount = (turn: Float64Array): number =>
      spectra.flatMap((own) =>
        echoesInGains(
          { ...own, values: multiplyBy(own.values.slice(), turn) },
          frequencies,
          search,
        ),
      ).length;
    ripple.set(echoCount(opposite) < echoCount(plain) ? opposite : plain, 2 * window[0]);
  }
  return ripple;
}
