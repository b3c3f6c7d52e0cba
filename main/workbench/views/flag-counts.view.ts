import { InputError } from '../../science/errors.ts';
import type { FlagCounts, FlagLayer } from '../../science/flagging/layers.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { countFlagLayers, withFlagLayers } from '../../tasks/flagging/layers.ts';
import { cachedDataset } from './subjects/datasets.ts';
import { pieceSchema } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

export interface CheckedCounts extends FlagCounts {
  /** For each layer, why it cannot be applied. Such a layer counts as empty. */
  faults: (string | null)[];
}

export function faultOf(dataset: VisibilityDataset, layer: FlagLayer): string | null {
  try {
    withFlagLayers({ ...dataset, close: () => undefined }, [{ ...layer, enabled: true }]).close();
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export default defineView({
  parameters: pieceSchema,
  compute({ paths, layers = [], piece }, request): CheckedCounts {
    const dataset = cachedDataset(paths);
    const faults = layers.map((layer) => faultOf(dataset, layer));
    const usable = layers.map((layer, place) => (faults[place] ? { ...layer, rules: [] } : layer));
    return { ...countFlagLayers(dataset, usable, () => request.checkpoint(), piece), faults };
  },
});
