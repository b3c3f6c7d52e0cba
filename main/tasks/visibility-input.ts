import { z } from 'zod';
import {
  type OpenedVisibilities,
  type OpenOptions,
  openVisibilities,
} from '../formats/visibility-formats.ts';
import type { Job } from './framework/task.ts';

/** Steps of reading raw MWA data, and the options that switch them. */
const MWA_STEPS = {
  'cable-lengths': 'correctCableLengths',
  'digital-gains': 'removeDigitalGains',
  'coarse-band': 'removeCoarseBand',
  'van-vleck': 'correctVanVleck',
  mwaf: 'useMwafFlags',
  'flag-centres': 'flagCentreChannel',
  'flag-incomplete': 'flagIncompleteTimes',
  'keep-flagged-tiles': 'keepFlaggedTiles',
  phase: 'phaseToPointing',
} as const;

const mwaSteps = z.array(z.enum(Object.keys(MWA_STEPS) as (keyof typeof MWA_STEPS)[])).optional();

/** The parameters of every task that reads raw visibilities; spread them into its schema. */
export const readerParameters = {
  column: z
    .enum(['data', 'corrected', 'model'])
    .optional()
    .describe('which visibilities of a Measurement Set or an FHD run'),
  spectralWindows: z
    .array(z.int().min(0))
    .optional()
    .describe('which spectral windows of a Measurement Set, counted from 0'),
  subarray: z.int().min(0).optional().describe('which subarray of a Measurement Set'),
  observation: z
    .string()
    .optional()
    .describe('which observation, where an FHD folder holds several'),
  miriadPhasing: z
    .enum(['phased', 'drift'])
    .optional()
    .describe('how MIRIAD data are phased, where the file misleads'),
  mwaWith: mwaSteps.describe('steps to take in reading raw MWA data'),
  mwaWithout: mwaSteps.describe('steps to leave out'),
  mwaEdgeWidth: z
    .number()
    .min(0)
    .optional()
    .describe('Hz to flag at each edge of an MWA coarse channel'),
  mwaFlagStart: z
    .number()
    .min(0)
    .optional()
    .describe('seconds to flag at the start of an MWA observation'),
  mwaFlagEnd: z.number().min(0).optional().describe('seconds to flag at its end'),
};

export type ReaderParameters = z.output<z.ZodObject<typeof readerParameters>>;

const MEASUREMENT_SET_COLUMNS = { data: 'DATA', corrected: 'CORRECTED_DATA', model: 'MODEL_DATA' };

export function openOptionsOf(parameters: Partial<ReaderParameters>): OpenOptions {
  const { column, spectralWindows, subarray, observation, miriadPhasing } = parameters;
  const { mwaWith = [], mwaWithout = [] } = parameters;
  return {
    ...Object.fromEntries(mwaWith.map((step) => [MWA_STEPS[step], true])),
    ...Object.fromEntries(mwaWithout.map((step) => [MWA_STEPS[step], false])),
    edgeWidth: parameters.mwaEdgeWidth,
    flagStartSeconds: parameters.mwaFlagStart,
    flagEndSeconds: parameters.mwaFlagEnd,
    dataColumn: column && MEASUREMENT_SET_COLUMNS[column],
    spectralWindows,
    subarray,
    model: column && column === 'model',
    observation,
    projected: miriadPhasing && miriadPhasing === 'phased',
  };
}

/** Opens a task's inputs as one dataset, and records every file of it with the job. */
export function openInputs(
  paths: string | string[],
  parameters: Partial<ReaderParameters>,
  job: Job,
): OpenedVisibilities {
  const dataset = openVisibilities(paths, { ...openOptionsOf(parameters), warn: job.warn });
  for (const path of dataset.paths) job.addInput(path);
  return dataset;
}
