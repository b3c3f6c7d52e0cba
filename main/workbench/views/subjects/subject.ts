import { z } from 'zod';
import { datasetPaths } from './datasets.ts';
import { setUpSchema } from './set-up.ts';

/** What a picture is of: a dataset, or an observation that is yet to be simulated. */
export const subjectSchema = z.union([
  z.object({ paths: datasetPaths }),
  z.object({ setUp: setUpSchema }),
]);

export type Subject = z.output<typeof subjectSchema>;
