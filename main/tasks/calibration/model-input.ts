import { z } from 'zod';
import { probeFile } from '../../formats/files/access.ts';
import { earthOrientation } from '../../formats/iers/table.ts';
import { peekUvh5Times } from '../../formats/uvh5/peek.ts';
import { listVisibilities, type OpenedVisibilities } from '../../formats/visibility-formats.ts';
import { WEIGHTINGS } from '../../science/calibration/model/comparison.ts';
import { type MatchedModel, matchedModel } from '../../science/calibration/model/match.ts';
import { type ModelPart, modelPart, type Target } from '../../science/calibration/model/part.ts';
import {
  integrationsOf,
  lstSpan,
  nearestInLst,
  type TimeColumns,
} from '../../science/calibration/model/times.ts';
import { HOUR_ANGLE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { openInputs, readerParameters } from '../visibility-input.ts';
import { blaming } from './gain-input.ts';

/** What every task that compares data with a model takes. */
export const comparisonParameters = {
  referenceAntenna: z
    .int()
    .min(0)
    .optional()
    .describe('the antenna to give zero phase; by default a sound one near the centre'),
  weights: z
    .enum(WEIGHTINGS)
    .default('autos')
    .describe('by the noise in the autocorrelations if there are any, by sample counts, or alike'),
  minBaseline: z
    .number()
    .min(0)
    .optional()
    .describe('the shortest projected baseline to use, in metres'),
  maxBaseline: z.number().positive().optional().describe('the longest, in metres'),
  lstReachSeconds: z
    .number()
    .positive()
    .optional()
    .describe('how far in LST the model may be rephased; by default while integrations overlap'),
  modelColumn: readerParameters.column.describe(
    'which visibilities of a Measurement Set or an FHD run are the model',
  ),
};

type Parameters = z.output<z.ZodObject<typeof comparisonParameters>> & {
  model: string[];
  tolerance: number;
  flagUnmatched?: boolean;
};

export interface Model extends MatchedModel {
  /** Those that overlap the data in LST. */
  files: string[];
  /** What gains that are solved against it record. */
  calibration: Pick<GainMetadata, 'scale' | 'polarizationConvention'>;
}

const describeLsts = (lsts: ArrayLike<number>): string =>
  `${lstSpan(lsts)
    .map((lst) => (lst / HOUR_ANGLE).toFixed(3))
    .join(' to ')} h`;

/** Opens those of the model's files that overlap, into `opened`. Of a UVH5 file that does not, only the times are read. */
function openOverlapping(
  { integrations }: Target,
  given: Parameters,
  opened: OpenedVisibilities[],
  job: Job,
): void {
  const lsts: Float64Array[] = [];
  function overlaps(rows: TimeColumns): boolean {
    const times = integrationsOf(rows);
    lsts.push(times.lst);
    return nearestInLst(integrations, times, given.lstReachSeconds).some((time) => time >= 0);
  }
  const sources = listVisibilities(given.model, job);
  for (const paths of sources) {
    job.checkpoint();
    const peeked = peekUvh5Times(probeFile(paths[0]));
    if (peeked && !overlaps(peeked)) continue;
    const dataset = openInputs(paths, { column: given.modelColumn }, job);
    if (peeked ?? overlaps(dataset.metadata.rows)) opened.push(dataset);
    else dataset.close();
  }
  if (opened.length > 0) return;
  const cause =
    `the model does not overlap the data in LST: its ${counted(sources.length, 'file')} ` +
    `span${sources.length === 1 ? 's' : ''} ${describeLsts(lsts.flatMap((own) => [...own]))}, and the data ${describeLsts(integrations.lst)}.`;
  if (given.flagUnmatched) return job.warn(`Every gain is flagged, since ${cause}`);
  throw new InputError(`${cause} Give a model of those times, or make one with twin.`, {
    file: given.model[0],
  });
}

function checkCoverage({ metadata }: Target, parts: ModelPart[], files: string[], job: Job): void {
  const lacking = metadata.polarizations.filter((_, place) =>
    parts.every(({ placeOfPolarization }) => placeOfPolarization[place] < 0),
  );
  if (parts.length > 0 && lacking.length > 0) {
    throw new InputError(
      `the model has no ${lacking.join(' or ')}, which the data need. Give a model with it, or select the data's other polarizations.`,
      { file: files[0] },
    );
  }
  if (parts.some(({ isInterpolated }) => isInterpolated)) {
    job.warn("The model's channels are not the data's, so it was averaged or interpolated.");
  }
}

function calibrationOf(opened: OpenedVisibilities[]): Model['calibration'] {
  const scales = opened.map(({ metadata: { units, polarizationConvention } }) => ({
    scale: units === 'uncalib' ? undefined : units,
    polarizationConvention: units === 'uncalib' ? undefined : polarizationConvention,
  }));
  const names = scales.map((scale) => Object.values(scale).filter(Boolean).join(', '));
  const odd = names.findIndex((name) => name !== names[0]);
  if (odd < 0) return scales.at(0) ?? {};
  throw new InputError(
    `expected the units and convention of ${opened[0].paths[0]} (${names[0] || 'none'}), found ${names[odd] || 'none'}. Give models on one scale.`,
    { file: opened[odd].paths[0] },
  );
}

/** Matches a model to the data, for the length of one action. */
export async function usingModel<Result>(
  target: Target,
  given: Parameters,
  job: Job,
  action: (model: Model) => Promise<Result>,
): Promise<Result> {
  const opened: OpenedVisibilities[] = [];
  try {
    openOverlapping(target, given, opened, job);
    const parts = opened.map((dataset) =>
      blaming(dataset.paths, () => modelPart(target, dataset, given, earthOrientation())),
    );
    const files = opened.flatMap(({ paths }) => paths);
    checkCoverage(target, parts, files, job);
    const matched = matchedModel(target, parts);
    const missed = matched.timeJd.filter(Number.isNaN).length;
    if (missed > 0 && parts.length > 0) {
      job.warn(
        `The model has nothing at the LST of ${counted(missed, 'integration')}, of ${matched.timeJd.length}.`,
      );
    }
    return await action({ ...matched, files, calibration: calibrationOf(opened) });
  } finally {
    for (const dataset of opened) dataset.close();
  }
}
