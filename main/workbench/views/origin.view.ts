import { z } from 'zod';
import { ignoreWarnings } from '../../science/errors.ts';
import { datasetPaths } from './subjects/datasets.ts';
import { originOf } from './subjects/origin.ts';
import { defineView } from './view.ts';

/** The times, channels and target with which a metafits or a dataset fills in a set-up. */
export default defineView({
  parameters: z.object({ paths: datasetPaths }),
  compute({ paths }) {
    const { sampling, target } = originOf(paths, ignoreWarnings);
    return { sampling, target };
  },
});
