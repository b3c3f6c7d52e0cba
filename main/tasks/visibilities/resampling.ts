import { z } from 'zod';
import { DRIFT_TRACKING } from '../../science/visibilities/averaging/drift.ts';

/** What `average` and `resample` share. The names are those of the functions' options. */
export const resamplingParameters = {
  sum: z
    .boolean()
    .optional()
    .describe('add the values, or share them out, for a correlator that sums'),
  propagateFlags: z
    .boolean()
    .optional()
    .describe('flag an average if any of its samples is flagged, not only if all are'),
  dropRagged: z
    .boolean()
    .optional()
    .describe('drop what is left over, instead of making a shorter average of it'),
  maxGap: z
    .number()
    .positive()
    .optional()
    .describe('end an average where the next integration is more than this many seconds on'),
  driftTracking: z
    .enum(DRIFT_TRACKING)
    .default('start')
    .describe(
      'what a drift scan follows meanwhile: the zenith at the start, that of each average, or nothing',
    ),
};
