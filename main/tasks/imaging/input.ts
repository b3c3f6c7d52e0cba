import { rmSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { combineVisibilities } from '../../science/visibilities/combine.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import { changeSamples } from '../../science/visibilities/view.ts';
import { toOrdinaryWindows } from '../../science/visibilities/windows.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { jobWithin } from '../framework/job-within.ts';
import type { Job } from '../framework/task.ts';
import { writeTemporaryTwin } from '../simulation/temporary-twin.ts';
import { selectionOf } from '../visibilities/selection.ts';
import { openInputs } from '../visibility-input.ts';
import type { ImageParameters } from './parameters.ts';

export interface ImagingInput {
  /** Selected, and less any model. */
  dataset: VisibilityDataset;
  convention: 'sum' | 'avg';
  countsAreWeights: boolean;
}

/** Of a progress bar, the share that simulating a model takes. */
const MODEL_SHARE = 0.4;

/** The data's own sample counts stay, since those of a model mean nothing. */
function lessModel(data: VisibilityDataset, model: VisibilityDataset): VisibilityDataset {
  const certain = changeSamples(
    model,
    model.metadata,
    ({ sampleCounts }) => void sampleCounts.fill(Infinity),
  );
  return combineVisibilities(data, certain, 'difference', ['The data', 'the model']);
}

function withoutFlags(source: VisibilityDataset): VisibilityDataset {
  return changeSamples(source, source.metadata, ({ flags, sampleCounts }) => {
    flags.fill(0);
    sampleCounts.forEach((count, at) => (sampleCounts[at] = Math.abs(count) || 1));
  });
}

function conventionOf(
  metadata: VisibilityMetadata,
  given: ImageParameters,
  job: Job,
): 'sum' | 'avg' {
  const known = given.convention ?? metadata.polarizationConvention;
  if (metadata.units === 'uncalib')
    job.warn('The data are not marked as calibrated, so the image is in janskys only if they are.');
  else if (!known && !metadata.polarizations[0].startsWith('p'))
    job.warn(
      'The data do not say whether I is xx + yy or half that, so half was taken. For the sum, give --convention sum.',
    );
  return known ?? 'avg';
}

/**
 * Opens the data, and the model that is to be subtracted, for the length of one action.
 *
 * @param scratch where a sky model is simulated to
 */
export async function withImagingInput<Result>(
  given: ImageParameters,
  scratch: string,
  job: Job,
  action: (input: ImagingInput, job: Job) => Promise<Result>,
): Promise<Result> {
  const source = openInputs(given.inputs, given, job);
  const selected = (dataset: VisibilityDataset): VisibilityDataset =>
    toOrdinaryWindows(selectVisibilities(dataset, selectionOf(given), job.warn));
  try {
    const dataset = selected(given.ignoreFlags ? withoutFlags(source) : source);
    const convention = conventionOf(source.metadata, given, job);
    const input = {
      dataset,
      convention,
      countsAreWeights: ['ms', 'uvfits'].includes(source.format),
    };
    const without = async (model: VisibilityDataset, own: Job): Promise<Result> => {
      try {
        return await action({ ...input, dataset: lessModel(dataset, selected(model)) }, own);
      } finally {
        model.close();
      }
    };
    if (given.subtractVisibilities)
      return await without(openInputs(given.subtractVisibilities, {}, job), job);
    if (!given.subtract) return await action(input, job);
    const beam = given.beam ?? (given.primaryBeam || given.diameter ? undefined : 'uniform');
    const own = source.metadata.polarizationConvention ?? convention;
    const twin = { ...given, sky: given.subtract, beam, convention: own };
    await writeTemporaryTwin(twin, scratch, jobWithin(job, 0, MODEL_SHARE));
    return await without(openVisibilities(scratch), jobWithin(job, MODEL_SHARE, 1));
  } finally {
    source.close();
    rmSync(scratch, { force: true });
  }
}

/** The cross-correlations that have a uvw. */
export function imageableRows(
  { rows: { antenna1, antenna2, uvw } }: VisibilityMetadata,
  file: string,
): Indices {
  const rows = indicesWhere(
    antenna1.length,
    (row) =>
      antenna1[row] !== antenna2[row] &&
      Number.isFinite(uvw[3 * row] + uvw[3 * row + 1] + uvw[3 * row + 2]),
  );
  if (rows.length > 0) return rows;
  throw new InputError(
    'expected cross-correlations, found only autocorrelations. Select baselines between two antennas.',
    { file },
  );
}
