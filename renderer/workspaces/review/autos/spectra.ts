import { median, quantile } from 'd3-array';
import type { SpectrumSums } from '../../../../main/workbench/views/auto-spectra.view.ts';
import { type Range, rangeAround } from '../../../plots/scales.ts';

/** Mean amplitudes by channel. `flagged` has values only where `good` has none. */
export interface AutoSpectrum {
  antenna: number;
  good: Float64Array;
  flagged: Float64Array;
  /** Why there is little to see. */
  remark?: string;
}

function remarkOn(good: Float64Array, flagged: Float64Array): string | undefined {
  if (good.some((value) => value > 0)) return undefined;
  if (good.includes(0)) return 'all zero';
  return flagged.some(Number.isFinite) ? 'flagged' : 'no data';
}

export function spectraOf({ amplitude, count }: SpectrumSums, numbers: number[]): AutoSpectrum[] {
  const length = count.length / (2 * numbers.length);
  return numbers.map((antenna, place) => {
    const mean = (channel: number, kind: number): number => {
      const slot = 2 * (place * length + channel) + kind;
      return amplitude[slot] / count[slot];
    };
    const good = new Float64Array(length).map((_, channel) => mean(channel, 0));
    const flagged = good.map((value, channel) => (Number.isNaN(value) ? mean(channel, 1) : NaN));
    return { antenna, good, flagged, remark: remarkOn(good, flagged) };
  });
}

export function medianSpectrum(spectra: AutoSpectrum[]): Float64Array {
  const length = spectra[0]?.good.length ?? 0;
  return new Float64Array(length).map(
    (_, channel) => median(spectra, ({ good }) => good[channel]) ?? NaN,
  );
}

/** From the faintest 1 % to the peak. Flagged values set it only when there are no others. */
export function amplitudeRange(spectra: AutoSpectrum[], log: boolean): Range {
  const usable = (kind: 'good' | 'flagged'): number[] =>
    spectra.flatMap((spectrum) => Array.from(spectrum[kind].filter((value) => value > 0)));
  const good = usable('good');
  const values = good.length > 0 ? good : usable('flagged');
  return rangeAround(
    [[log ? (quantile(values, 0.01) ?? NaN) : 0, quantile(values, 1) ?? NaN]],
    log,
  );
}
