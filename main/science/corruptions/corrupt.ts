import { withGains } from '../gains/apply.ts';
import type { GainDataset } from '../gains/dataset.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { recorded } from '../visibilities/view.ts';
import { toOrdinaryWindows } from '../visibilities/windows.ts';
import type { Corruptions } from './corruptions.ts';
import { withCrosstalk } from './crosstalk.ts';
import { withInterference } from './interference.ts';
import { withNoise } from './noise.ts';
import { changesGains, trueGains } from './true-gains.ts';

const addsInterference = (given: Corruptions): boolean =>
  [given.narrowbandCount, given.broadbandFraction, given.televisionCount].some(Boolean);

const addsNoise = (given: Corruptions): boolean =>
  [given.sefd, given.systemTemperature, given.noiseFromAutos].some(Boolean);

export const changesAnything = (given: Corruptions): boolean =>
  addsInterference(given) || addsNoise(given) || changesGains(given) || Boolean(given.crosstalk);

/** The gains that {@link withCorruptions} applies to a dataset. */
export const gainsOfCorruptions = (source: VisibilityDataset, given: Corruptions): GainDataset =>
  trueGains(toOrdinaryWindows(source).metadata, given);

/**
 * V′₁₂ = J₁ (V₁₂ + interference + noise + cross-talk) J₂ᴴ. A sample's value does not depend on
 * which others are read with it, nor on the order of the rows.
 */
export function withCorruptions(source: VisibilityDataset, given: Corruptions): VisibilityDataset {
  let dataset = toOrdinaryWindows(source);
  if (addsInterference(given)) dataset = withInterference(dataset, given);
  if (addsNoise(given)) dataset = withNoise(dataset, given);
  if (given.crosstalk) dataset = withCrosstalk(dataset, given);
  if (changesGains(given)) {
    dataset = withGains(dataset, gainsOfCorruptions(source, given), { direction: 'corrupt' });
  }
  return recorded(dataset, `Corrupted (${JSON.stringify(given)})`);
}

/** Refuses corruptions that do not suit visibilities which are yet to be made. */
export function requireCorruptible(metadata: VisibilityMetadata, given: Corruptions): void {
  const empty = allocateBlock({ ...shapeOf(metadata), rowCount: 0 }, 'single');
  withCorruptions(datasetFromBlock(metadata, empty), given);
}
