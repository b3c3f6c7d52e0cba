import { z } from 'zod';
import { readFlagLayers } from '../../formats/flag-layers/read.ts';
import { InputError } from '../../science/errors.ts';
import type { FlagLayer } from '../../science/flagging/layers.ts';
import { faultOf } from './flag-counts.view.ts';
import { cachedDataset, datasetPaths } from './subjects/datasets.ts';
import { defineView } from './view.ts';

export interface ImportedLayers {
  layers: FlagLayer[];
  warnings: string[];
}

/** Reads files of flags as layers, and refuses any that does not fit the dataset. */
export default defineView({
  parameters: z.object({ paths: datasetPaths, files: datasetPaths }),
  compute({ paths, files }): ImportedLayers {
    const warnings: string[] = [];
    const layers = files.flatMap((file) =>
      readFlagLayers(file, (text) => void warnings.push(text)),
    );
    for (const layer of layers) {
      const fault = faultOf(cachedDataset(paths), layer);
      if (fault) throw new InputError(fault);
    }
    return { layers, warnings };
  },
});
