import { InputError } from '../../science/errors.ts';
import {
  type FlagHeader,
  flagsOfMetrics,
  type Metrics,
  valuesPerEntry,
} from '../../science/flagging/flag-table.ts';
import type { NoiseSpectrum } from '../../science/flagging/ssins/spectrum.ts';
import { openUvflag } from '../uvflag/read.ts';
import { writeUvflag } from '../uvflag/write.ts';

// SSINS keeps a spectrum as a UVFlag waterfall in metric mode, and its kind in the history.

export interface StoredSpectrum {
  spectrum: NoiseSpectrum;
  header: FlagHeader;
}

export function readNoiseSpectrum(path: string): StoredSpectrum {
  const table = openUvflag(path);
  try {
    const { header } = table;
    if (header.type !== 'waterfall' || header.mode !== 'metric') {
      const found = `${header.type} ${header.mode}s`;
      throw new InputError(`expected a noise spectrum (waterfall metrics), found ${found}.`, {
        file: path,
      });
    }
    const {
      metric,
      weights,
      squaredWeights = weights,
    } = table.readMetrics(0, header.timeJd.length);
    const counts = weights.map((weight, at) =>
      weight > 0 && Number.isFinite(metric[at]) ? weight ** 2 / squaredWeights[at] : 0,
    );
    const spectrum: NoiseSpectrum = {
      timeJd: header.timeJd,
      frequency: header.channels.frequency,
      polarizations: header.polarizations.map(([first]) => first),
      correlations: header.history.includes('spectrum_type:auto') ? 'auto' : 'cross',
      amplitudes: metric.map((amplitude, at) => (counts[at] > 0 ? amplitude : NaN)),
      counts,
    };
    return { spectrum, header };
  } finally {
    table.close();
  }
}

/** @param metric what to store in place of the amplitudes, such as their z-scores */
export function writeNoiseSpectrum(
  { spectrum, header }: StoredSpectrum,
  path: string,
  metric = spectrum.amplitudes,
): void {
  const kind = `Initialized spectrum_type:${spectrum.correlations} from visibility data. `;
  const history = header.history.includes(kind) ? header.history : `${header.history}\n${kind}`;
  const readMetrics = (first: number, count: number): Metrics => {
    const [start, end] = [first, first + count].map((entry) => entry * valuesPerEntry(header));
    const weights = Float64Array.from(spectrum.counts.subarray(start, end));
    return {
      metric: Float64Array.from(metric.subarray(start, end)),
      weights,
      squaredWeights: weights,
    };
  };
  const readFlags = (first: number, count: number): Uint8Array =>
    flagsOfMetrics(readMetrics(first, count));
  writeUvflag(
    {
      header: { ...header, mode: 'metric', history },
      readMetrics,
      readFlags,
      close: () => undefined,
    },
    path,
  );
}
