import { InputError } from '../../science/errors.ts';
import {
  DIFFERENCE_TILING,
  type DifferenceTile,
} from '../../science/flagging/ssins/differences.ts';
import {
  type AmplitudeQuery,
  type AmplitudeStatistics,
  amplitudeStatistics,
} from '../../science/flagging/ssins/rayleigh.ts';
import {
  type BaselineSums,
  type Correlations,
  type NoiseSpectrum,
  sumDifferences,
} from '../../science/flagging/ssins/spectrum.ts';
import { type SteadyMeans, sumSteady } from '../../science/flagging/ssins/steady.ts';
import { isAutocorrelation, type Night, nightOf, type Tile } from '../../science/flagging/tiles.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Block } from '../framework/task.ts';
import { forEachTile, type Pass } from './tile-work.ts';

export const spectrumBlock: Block<DifferenceTile & { steady: boolean }, BaselineSums[]> = (
  part,
) => [sumDifferences(part), ...(part.steady ? sumSteady(part) : [])];

export const statisticsBlock: Block<DifferenceTile & AmplitudeQuery, AmplitudeStatistics> =
  amplitudeStatistics;

/** The baselines that make a spectrum. Refuses data that have nothing to difference. */
export function differenceNight(metadata: VisibilityMetadata, correlations: Correlations): Night {
  const night = nightOf(
    metadata,
    (row) => isAutocorrelation(metadata.rows, row) === (correlations === 'auto'),
  );
  if (night.series.length === 0) {
    const [lacking, other] =
      correlations === 'auto' ? ['autocorrelations', 'cross'] : ['cross-correlations', 'auto'];
    throw new InputError(`The data have no ${lacking}. Use --correlations ${other}.`);
  }
  if (night.series.some((series) => series.length > 1)) return night;
  throw new InputError(
    'SSINS subtracts each integration from the next, and no baseline has two in a row. Give more files, or flag with --method xrfi.',
  );
}

/** Adds a tile's values to the night's, of which they may overhang the end. */
function addAt(total: Float32Array | Float64Array, part: ArrayLike<number>, offset = 0): void {
  const count = Math.min(part.length, total.length - offset);
  for (let at = 0; at < count; at++) total[offset + at] += part[at];
}

const maskOf = (mask: Uint8Array | undefined, tile: Tile, width: number): Uint8Array | undefined =>
  mask?.slice(tile.firstTime * width, (tile.firstTime + tile.timeCount) * width);

export interface NightSpectrum {
  spectrum: NoiseSpectrum;
  /** Empty unless they were asked for. */
  means: SteadyMeans;
}

/** @param mask differences to leave out, shaped as the spectrum */
export async function measureSpectrum(
  pass: Pass,
  correlations: Correlations,
  { mask, steady = false }: { mask?: Uint8Array; steady?: boolean } = {},
): Promise<NightSpectrum> {
  const { timeJd, samplesPerRow: width } = pass.night;
  const steadyTimes = steady ? timeJd.length : 0;
  const totals = [timeJd.length - 1, steadyTimes, steadyTimes].map((times) => ({
    means: new Float32Array(times * width),
    counts: new Float32Array(times * width),
  }));
  await forEachTile(pass, DIFFERENCE_TILING, async (tile, samples) => {
    const parts = await pass.job.compute(spectrumBlock, {
      steady,
      samples,
      tile,
      mask: maskOf(mask, tile, width),
    });
    parts.forEach(({ sums, counts }, kind) => {
      addAt(totals[kind].means, sums, tile.firstTime * width);
      addAt(totals[kind].counts, counts, tile.firstTime * width);
    });
  });
  for (const { means, counts } of totals)
    for (let at = 0; at < means.length; at++) means[at] /= counts[at];
  const { channels, polarizations } = pass.dataset.metadata;
  const spectrum = {
    timeJd: timeJd.subarray(1).map((jd, time) => (jd + timeJd[time]) / 2),
    frequency: channels.frequency,
    polarizations,
    correlations,
    amplitudes: totals[0].means,
    counts: totals[0].counts,
  };
  return { spectrum, means: { amplitudes: totals[1].means, roughness: totals[2].means } };
}

export async function measureAmplitudes(
  pass: Pass,
  query: AmplitudeQuery,
  mask?: Uint8Array,
): Promise<AmplitudeStatistics> {
  const { timeJd, samplesPerRow: width } = pass.night;
  const channelCount = pass.dataset.metadata.channels.frequency.length;
  const total = {
    squares: new Float64Array(channelCount),
    counts: new Float64Array(channelCount),
    histogram: new Float64Array(query.edges.length - 1),
    inBand: query.band && new Float32Array((timeJd.length - 1) * width),
  };
  await forEachTile(pass, DIFFERENCE_TILING, async (tile, samples) => {
    const part = await pass.job.compute(statisticsBlock, {
      samples,
      tile,
      mask: maskOf(mask, tile, width),
      ...query,
    });
    for (const name of ['squares', 'counts', 'histogram'] as const) addAt(total[name], part[name]);
    if (total.inBand && part.inBand) addAt(total.inBand, part.inBand, tile.firstTime * width);
  });
  return total;
}
