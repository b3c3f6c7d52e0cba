import { z } from 'zod';
import { selectionParameters } from '../visibilities/selection.ts';
import { listOf, readWhole } from '../visibilities/text-values.ts';

/** The defaults are those of HERA memo 45. */
export const binningParameters = {
  binSeconds: z
    .number()
    .min(0.1)
    .max(86_400)
    .default(21.475)
    .describe('the width of a bin in seconds, widened so that a whole number fills the day'),
  groups: z
    .int()
    .min(1)
    .max(3)
    .default(1)
    .describe(
      'deal the nights in turn into this many groups, written as OUT.grp1.of2.uvh5 and so on',
    ),
  nights: listOf(readWhole, 'Julian days, such as 2458098,2458099').describe(
    'bin only these nights, by the Julian day of the local noon before each, such as 2458098,2458099',
  ),
  lstRange: selectionParameters.lstRange.describe(
    'keep the bins centred from one LST in hours up to another; 23.5,1 goes through midnight',
  ),
  clipSigma: z
    .number()
    .min(0)
    .default(5)
    .describe('drop samples whose modified z-score is above this; 0 keeps them all'),
  clipLeast: z
    .int()
    .min(3)
    .max(1e9)
    .default(5)
    .describe('clip only where a bin has at least this many unflagged samples'),
  rephase: z
    .boolean()
    .default(true)
    .describe('whether to rephase each sample to the centre of its bin'),
};
