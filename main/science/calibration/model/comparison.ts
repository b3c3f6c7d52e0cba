import { gather, type Indices, indicesWhere, range } from '../../numerics/indices.ts';
import { antennasWithData } from '../../visibilities/axes.ts';
import {
  allocateBlock,
  type BlockRequest,
  copySamples,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../visibilities/dataset.ts';
import { viewOf } from '../../visibilities/view.ts';
import { type NoiseFinder, noiseFinder } from '../noise.ts';
import type { MatchedModel } from './match.ts';

/** By the inverse of the noise that the autocorrelations imply, by sample counts, or alike. */
export const WEIGHTINGS = ['autos', 'counts', 'equal'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

/** The same samples of the data and of the model. */
export interface Comparison {
  data: VisibilityBlock;
  model: VisibilityBlock;
  /** Zero where either is flagged or not finite, or a parallel hand of the data is exactly zero. */
  weights: Float64Array;
}

export interface Comparer {
  weighting: Weighting;
  read(request: Omit<BlockRequest, 'polarizations'>): Comparison;
}

/** Correlators write zeros for what they lost. */
export function isMeasured({ data, flags }: VisibilityBlock, sample: number): boolean {
  const size = Math.abs(data[2 * sample]) + Math.abs(data[2 * sample + 1]);
  return flags[sample] === 0 && size > 0 && size < Infinity;
}

/** Some correlators write negative counts for good data. */
function readCounted(dataset: VisibilityDataset, request: BlockRequest): VisibilityBlock {
  const block = dataset.read(request);
  const counts = block.sampleCounts;
  for (let at = 0; at < counts.length; at++) counts[at] = Math.abs(counts[at]);
  return block;
}

/** Each block of an integration needs autocorrelations that the first did, and they lie far apart. */
function rememberingLastRead(dataset: VisibilityDataset): VisibilityDataset {
  let last: { channels: string; places: Map<number, number>; block: VisibilityBlock } | undefined;
  return viewOf(dataset, dataset.metadata, (wanted) => {
    const channels = [wanted.channels, wanted.polarizations].join(';');
    if (last?.channels !== channels || wanted.rows.some((row) => !last?.places.has(row))) {
      const places = new Map(Array.from(wanted.rows, (row, place) => [row, place]));
      last = { channels, places, block: dataset.read(wanted) };
    }
    const { places } = last;
    const block = allocateBlock(wanted, dataset.precision);
    const rows = wanted.rows.map((row) => places.get(row) ?? 0);
    copySamples(
      last.block,
      {
        rows,
        channels: range(0, block.channelCount),
        polarizations: range(0, block.polarizationCount),
      },
      block,
    );
    return block;
  });
}

const ROWS_PROBED = 16;

/** The share of good samples that may lack a noise, and so be lost, before the autos are given up. */
const MOST_LOST = 0.05;

/** Many telescopes keep no autocorrelations, or flag them, or fill them with zeros. */
function usableNoise(dataset: VisibilityDataset): NoiseFinder | undefined {
  const { antenna1, antenna2 } = dataset.metadata.rows;
  const autos = new Set(antenna1.filter((antenna, row) => antenna === antenna2[row]));
  const noise =
    autos.size === antennasWithData(dataset.metadata.rows).length &&
    noiseFinder(rememberingLastRead(dataset));
  if (!noise) return undefined;
  const crosses = indicesWhere(antenna1.length, (row) => antenna1[row] !== antenna2[row]);
  const count = Math.min(ROWS_PROBED, crosses.length);
  const places: Indices = range(0, count).map((place) => (place * crosses.length) / count);
  const request = { rows: gather(crosses, places) };
  const block = readCounted(dataset, request);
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
  const isCrossHand = dataset.metadata.polarizations.map(([first, second]) => first !== second);
  function read(request: Omit<BlockRequest, 'polarizations'>): Comparison {
    const [data, model] = [readCounted(dataset, request), matched.read(request)];
    const weights = noise?.(request, data.sampleCounts) ?? new Float64Array(data.flags.length);
    const { data: modelled, flags: modelFlags } = model;
    const { data: values, flags, sampleCounts } = data;
    isCrossHand.forEach((mayBeZero, polarization) => {
      const least = mayBeZero ? -1 : 0;
      for (let at = polarization; at < weights.length; at += isCrossHand.length) {
        const weight = noise ? 1 / weights[at] : usesCounts ? sampleCounts[at] || 1 : 1;
        const size = Math.abs(values[2 * at]) + Math.abs(values[2 * at + 1]);
        const isFinite = Number.isFinite(size + weight + modelled[2 * at] + modelled[2 * at + 1]);
        const isGood = (flags[at] | modelFlags[at]) === 0 && isFinite && size > least && weight > 0;
        weights[at] = isGood ? weight : 0;
      }
    });
    return { data, model, weights };
  }
  return { weighting, read };
}
