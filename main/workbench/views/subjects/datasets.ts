import { z } from 'zod';
import { flagLayerSchema } from '../../../formats/flag-layers/layers-file.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import { withFlagLayers } from '../../../tasks/flagging/layers.ts';
import { FileCache } from './file-cache.ts';
import { openNight } from './night.ts';

export const datasetPaths = z.array(z.string().min(1)).min(1);

const datasets = new FileCache<VisibilityDataset>(3);

/** The cache owns the dataset: do not close it, nor keep it past the request. */
export function cachedDataset(paths: string[]): VisibilityDataset {
  return datasets.get(JSON.stringify(paths), () => {
    const dataset = openNight(paths);
    return { value: dataset, paths, release: () => dataset.close() };
  });
}

/** A dataset, and the flag layers to add to its own flags. */
export const sourceSchema = z.object({
  paths: datasetPaths,
  layers: z.array(flagLayerSchema).optional(),
  /** Sample counts can take longer to read than the data. With this they may be left at zero. */
  withoutCounts: z.boolean().optional(),
});

export type Source = z.output<typeof sourceSchema>;

const layered = new FileCache<VisibilityDataset>(4);
const openings = new WeakMap<VisibilityDataset, number>();
let openingCount = 0;

const countless = new WeakMap<VisibilityDataset, VisibilityDataset>();

function countlessOf(dataset: VisibilityDataset): VisibilityDataset {
  const view = countless.get(dataset) ?? {
    ...dataset,
    read: (request) => dataset.read(request, { withoutCounts: true }),
  };
  countless.set(dataset, view);
  return view;
}

/** The cache owns it, as it does the dataset under it. */
export function flaggedDataset({ paths, layers = [], withoutCounts }: Source): VisibilityDataset {
  const dataset = withoutCounts ? countlessOf(cachedDataset(paths)) : cachedDataset(paths);
  const enabled = layers.filter((layer) => layer.enabled !== false);
  if (enabled.length === 0) return dataset;
  // Layers over a dataset that has since been closed and opened again are of no use.
  if (!openings.has(dataset)) openings.set(dataset, openingCount++);
  const rules = enabled.flatMap((layer) => layer.rules);
  return layered.get(JSON.stringify([openings.get(dataset), rules]), () => {
    const value = withFlagLayers({ ...dataset, close: () => undefined }, enabled);
    const masks = rules.flatMap((rule) => (rule.kind === 'mask' ? [rule.path] : []));
    return { value, paths: masks, release: () => value.close() };
  });
}
