import { z } from 'zod';
import { type Baseline, baselineAxis } from '../../science/visibilities/axes.ts';
import { baselineVectorFinder } from '../../science/visibilities/conjugate.ts';
import { groupRedundant } from '../../science/visibilities/redundancy/groups.ts';
import { cachedDataset, datasetPaths } from './subjects/datasets.ts';
import { defineView } from './view.ts';

export interface BaselineOrder {
  /** [baseline][antenna1, antenna2]. The members of a group all run the same way. */
  baselines: Int32Array;
  /** Where each redundant group starts, and where the last ends. By length, there is one group. */
  starts: Int32Array;
}

/** A dataset's baselines from the shortest to the longest, alone or in redundant groups. */
export default defineView({
  parameters: z.object({ paths: datasetPaths, by: z.enum(['length', 'group']) }),
  compute({ paths, by }): BaselineOrder {
    const { rows, telescope } = cachedDataset(paths).metadata;
    const baselines = baselineAxis(rows).values;
    const vectors = baselines.map(baselineVectorFinder(telescope));
    const lengths = vectors.map((vector) => Math.hypot(...vector));
    const groups: Baseline[][] =
      by === 'length'
        ? [[...baselines.keys()].sort((a, b) => lengths[a] - lengths[b]).map((at) => baselines[at])]
        : groupRedundant(baselines, vectors)
            .sort((a, b) => Math.hypot(...a.vector) - Math.hypot(...b.vector))
            .map(({ baselines: members, isReversed }) =>
              members.map(([first, second], at) =>
                isReversed[at] ? [second, first] : [first, second],
              ),
            );
    const starts = new Int32Array(groups.length + 1);
    groups.forEach(({ length }, group) => (starts[group + 1] = starts[group] + length));
    return { baselines: Int32Array.from(groups.flat(2)), starts };
  },
});
