import { gather, type Indices, indicesWhere, range } from '../../numerics/indices.ts';
import { antennasWithData } from '../../visibilities/axes.ts';
import type {
  BlockRequest,
  VisibilityBlock,
  VisibilityDataset,
} from '../../visibilities/dataset.ts';
import { type NoiseFinder, noiseFinder } from '../noise.ts';
import type { MatchedModel } from './match.ts';

/** By the inverse of the noise that the autocorrelations imply, by sample counts, or alike. */
export const WEIGHTINGS = ['autos', 'counts', 'equal'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

/** The same samples of the data and of the model. */
export interface Comparison {
  data: VisibilityBlock;
  model: VisibilityBlock;
  /** Zero where either is flagged or not finite, or the data are exactly zero. */
  weights: Float64Array;
}

export interface Comparer {
  weighting: Weighting;
  read(request: BlockRequest): Comparison;
}

/** Correlators write zeros for what they lost. */
export function isMeasured({ data, flags }: VisibilityBlock, sample: number): boolean {
  const size = Math.abs(data[2 * sample]) + Math.abs(data[2 * sample + 1]);
  return flags[sample] === 0 && size > 0 && size < Infinity;
}

const ROWS_PROBED = 32;

/** The share of good samples that may lack a noise, and so be lost, before the autos are given up. */
const MOST_LOST = 0.05;

/** Many telescopes keep no autocorrelations, or flag them, or fill them with zeros. */
function usableNoise(dataset: VisibilityDataset): NoiseFinder | undefined {
  const { antenna1, antenna2 } = dataset.metadata.rows;
  const autos = new Set(antenna1.filter((antenna, row) => antenna === antenna2[row]));
  const noise =
    autos.size === antennasWithData(dataset.metadata.rows).length && noiseFinder(dataset);
  if (!noise) return undefined;
  const crosses = indicesWhere(antenna1.length, (row) => antenna1[row] !== antenna2[row]);
  const count = Math.min(ROWS_PROBED, crosses.length);
  const places: Indices = range(0, count).map((place) => (place * crosses.length) / count);
  const request = { rows: gather(crosses, places) };
  const block = dataset.read(request);
  const variances = noise(request, block.sampleCounts).filter((_, at) => isMeasured(block, at));
  const lost = variances.filter((variance) => !(variance > 0));
  return lost.length <= MOST_LOST * variances.length ? noise : undefined;
}

/** @param preferred `autos` gives way to `counts` where there are none to use */
export function comparer(
  dataset: VisibilityDataset,
  matched: MatchedModel,
  preferred: Weighting,
): Comparer {
  const noise = preferred === 'autos' ? usableNoise(dataset) : undefined;
  const weighting = preferred === 'autos' && !noise ? 'counts' : preferred;
  const usesCounts = weighting === 'counts';
  function read(request: BlockRequest): Comparison {
    const [data, model] = [dataset.read(request), matched.read(request)];
    const weights = noise?.(request, data.sampleCounts) ?? new Float64Array(data.flags.length);
    const { data: values, flags } = model;
    for (let at = 0; at < weights.length; at++) {
      const weight = noise ? 1 / weights[at] : usesCounts ? data.sampleCounts[at] || 1 : 1;
      const isModelled = flags[at] === 0 && Number.isFinite(values[2 * at] + values[2 * at + 1]);
      weights[at] =
        isModelled && weight > 0 && weight < Infinity && isMeasured(data, at) ? weight : 0;
    }
    return { data, model, weights };
  }
  return { weighting, read };
}
