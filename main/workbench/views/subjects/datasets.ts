import { z } from 'zod';
import { openVisibilities } from '../../../formats/visibility-formats.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import { FileCache } from './file-cache.ts';

export const datasetPaths = z.array(z.string().min(1)).min(1);

const datasets = new FileCache<VisibilityDataset>(3);

/** The cache owns the dataset: do not close it, nor keep it past the request. */
export function cachedDataset(paths: string[]): VisibilityDataset {
  return datasets.get(JSON.stringify(paths), () => {
    const dataset = openVisibilities(paths);
    return { value: dataset, paths, release: () => dataset.close() };
  });
}
