import { filtering } from '../../../../native/filtering.ts';
import { InputError } from '../../errors.ts';
import {
  gatherSeries,
  scatterSeries,
  type Series,
  seriesCount,
  someSeries,
} from '../../filtering/series.ts';
import { rememberedBasis } from '../../filtering/smooth-part.ts';
import { range } from '../../numerics/indices.ts';

/** A set of normal equations may be kept for each time. */
const MOST_EQUATION_VALUES = 2 ** 26;

export interface PlaneScales {
  timeScale: number;
  frequencyScale: number;
  eigenvalueCutoff: number;
}

/** The times and the channels, first and end, outside which everything is flagged. */
function unflaggedBox(spectra: Series): [times: [number, number], channels: [number, number]] {
  const [times, channels]: [number, number][] = [
    [Infinity, 0],
    [Infinity, 0],
  ];
  for (let time = 0; time < seriesCount(spectra); time++) {
    const { flags } = someSeries(spectra, time);
    if (!flags.includes(0)) continue;
    [times[0], times[1]] = [Math.min(times[0], time), time + 1];
    channels[0] = Math.min(channels[0], flags.indexOf(0));
    channels[1] = Math.max(channels[1], flags.lastIndexOf(0) + 1);
  }
  return [times, channels];
}

/**
 * Replaces [time][channel] gains, some unflagged, by their least-squares fit with products of a DPSS
 * in time and a DPSS in frequency. Flagged margins are left as they are.
 *
 * @returns whether the fit converged
 */
export function smoothPlane(
  spectra: Series,
  seconds: Float64Array,
  frequencies: Float64Array,
  { timeScale, frequencyScale, eigenvalueCutoff }: PlaneScales,
): boolean {
  const [times, channels] = unflaggedBox(spectra);
  const down = rememberedBasis(seconds.subarray(...times), 1 / timeScale, eigenvalueCutoff);
  const across = rememberedBasis(
    frequencies.subarray(...channels),
    1 / frequencyScale,
    eigenvalueCutoff,
  );
  if (across.termCount ** 2 * (times[1] - times[0]) > MOST_EQUATION_VALUES) {
    throw new InputError(
      `Fitting ${across.termCount} terms in frequency at ${times[1] - times[0]} times needs too much memory. Raise --frequency-scale, or smooth fewer files at once.`,
    );
  }
  const starts = range(...times).map((time) => time * spectra.length + channels[0]);
  const layout = { starts, stride: 1, length: channels[1] - channels[0] };
  const box = gatherSeries(spectra.values, spectra.flags, layout);
  const converged = filtering().fitPlane(
    box.values,
    box.flags,
    down.vectors,
    across.vectors,
    box.length,
  );
  scatterSeries(box, spectra.values, spectra.flags, layout);
  return converged;
}
