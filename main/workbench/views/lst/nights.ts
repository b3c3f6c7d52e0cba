import { z } from 'zod';
import { ignoreWarnings } from '../../../science/errors.ts';
import { type BinPlan, planBins } from '../../../science/lst/plan.ts';
import type { Survey } from '../../../science/lst/survey.ts';
import { blankBlock } from '../../../science/visibilities/blocks.ts';
import { copyRun, type VisibilityBlock } from '../../../science/visibilities/dataset.ts';
import { inlineJob } from '../../../tasks/framework/inline-job.ts';
import type { Cancellable } from '../../../tasks/framework/task.ts';
import { binGroup, type BinnedPart } from '../../../tasks/lst/binning.ts';
import { surveyInputs } from '../../../tasks/lst/inputs.ts';
import { binningParameters } from '../../../tasks/lst/parameters.ts';
import { datasetPaths } from '../subjects/datasets.ts';
import { FileCache } from '../subjects/file-cache.ts';
import { trackSchema } from '../waterfalls/track.ts';

const surveys = new FileCache<Survey>(2);

export function cachedSurvey(inputs: string[], request: Cancellable): Survey {
  return surveys.get(JSON.stringify(inputs), () => {
    const quiet = { warn: ignoreWarnings, addInput: () => undefined };
    return { value: surveyInputs(inputs, quiet, () => request.checkpoint()), paths: inputs };
  });
}

/** The parameters of a run of `lstbin`, and one baseline and polarization of it. */
export const binnedTrackSchema = z.object({
  inputs: datasetPaths,
  ...binningParameters,
  baseline: trackSchema.shape.baseline,
  polarization: trackSchema.shape.polarization,
});

export function trackPlan(
  choice: z.output<typeof binnedTrackSchema>,
  request: Cancellable,
): BinPlan {
  const plan = planBins(cachedSurvey(choice.inputs, request), choice);
  const { header } = plan;
  const polarizations = header.windowPolarizations ? header.polarizations : [choice.polarization];
  return { ...plan, baselines: [choice.baseline], header: { ...header, polarizations } };
}

/** Small, since a worker keeps the memory that it reads into. */
const MEMORY_BYTES = 64e6;

/** One night of a track's plan on its own, [bin][channel], with nothing clipped. */
export async function binNight(
  track: BinPlan,
  night: number,
  rephase: boolean,
  request: Cancellable,
): Promise<VisibilityBlock> {
  const channelCount = track.header.channels.frequency.length;
  const shape = { rowCount: track.bins.length, channelCount, polarizationCount: 1 };
  const block = blankBlock(shape, track.precision);
  const write = ({ means, firstRow, firstChannel }: BinnedPart): void =>
    copyRun(means, 0, block, firstRow * channelCount + firstChannel, means.flags.length);
  const plan = { ...track, groupOfNight: new Map([[night, 0]]) };
  const checkpoint = (): void => request.checkpoint();
  await binGroup(
    { plan, group: 0, rephase, clipSigma: 0, clipLeast: 0, write, progress: checkpoint },
    inlineJob({ checkpoint, memoryBytes: MEMORY_BYTES }),
  );
  return block;
}
