import { extname } from 'node:path';
import { z } from 'zod';
import { coarseChannelsOf, writeMwaf } from '../../formats/mwaf/write.ts';
import { writeUvflag } from '../../formats/uvflag/write.ts';
import { visibilityWriterFor } from '../../formats/visibility-formats.ts';
import { UsageError } from '../../science/errors.ts';
import { flagTableFrom } from '../../science/flagging/collapse.ts';
import { TABLE_TYPES } from '../../science/flagging/flag-table.ts';
import { flagNonFinite } from '../../science/flagging/layers.ts';
import { countFlags } from '../../science/flagging/plane.ts';
import type { ProgressCallback, VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { changeSamples } from '../../science/visibilities/view.ts';
import { outputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';

export const flagOutputParameters = {
  output: outputOption(
    'a flagged copy (.uvh5, .uvfits, .uv), or the flags alone as UVFlag (.h5) or mwaf (.mwaf)',
  ),
  flagType: z
    .enum(TABLE_TYPES)
    .default('baseline')
    .describe(
      'what a UVFlag output has flags for; the smaller types keep only what all their baselines share',
    ),
  zeroCount: z
    .number()
    .min(0)
    .default(1)
    .describe(
      'in a UVFITS output, the sample count that replaces zero, so that the flag is kept apart from the weight',
    ),
};

type FlagOutputParameters = z.output<z.ZodObject<typeof flagOutputParameters>>;

type FlagWriter = (dataset: VisibilityDataset, progress: ProgressCallback) => void;

function withZeroCountsAs(dataset: VisibilityDataset, count: number): VisibilityDataset {
  return changeSamples(dataset, dataset.metadata, ({ sampleCounts }) => {
    for (let at = 0; at < sampleCounts.length; at++)
      if (sampleCounts[at] === 0) sampleCounts[at] = count;
  });
}

function claim(
  { output, flagType, zeroCount }: FlagOutputParameters,
  metadata: VisibilityMetadata,
  job: Job,
): { paths: string[]; write: FlagWriter } {
  const extension = extname(output).toLowerCase();
  if (extension === '.mwaf') {
    const bands = coarseChannelsOf(metadata);
    const stem = output.slice(0, -extension.length).replace(/_?%%$/, '');
    const paths = bands.map(({ gpubox }) => `${stem}_${String(gpubox).padStart(2, '0')}.mwaf`);
    const staged = paths.map((path) => job.output(path));
    const write: FlagWriter = (dataset, progress) =>
      bands.forEach((band, index) =>
        writeMwaf(dataset, band, staged[index], (done) => progress((index + done) / bands.length)),
      );
    return { paths, write };
  }
  if (extension === '.h5' || extension === '.hdf5') {
    const staged = job.output(output);
    return {
      paths: [output],
      write: (dataset, progress) => writeUvflag(flagTableFrom(dataset, flagType), staged, progress),
    };
  }
  let writer;
  try {
    writer = visibilityWriterFor(output);
  } catch (error) {
    throw error instanceof UsageError
      ? new UsageError(`${error.message} For the flags alone, use .h5 or .mwaf.`)
      : error;
  }
  const staged = job.output(output);
  const write: FlagWriter = (dataset, progress) =>
    writer(
      extension === '.uvfits' ? withZeroCountsAs(dataset, zeroCount) : dataset,
      staged,
      progress,
      job.warn,
    );
  return { paths: [output], write };
}

export interface WrittenFlags {
  outputs: string[];
  flaggedFraction: number;
}

/** Claims the output before any slow work, and returns what writes it. */
export function flagOutput(
  parameters: FlagOutputParameters,
  metadata: VisibilityMetadata,
  job: Job,
): (dataset: VisibilityDataset, progress: ProgressCallback) => WrittenFlags {
  const { paths, write } = claim(parameters, metadata, job);
  return (dataset, progress) => {
    let [samples, flagged] = [0, 0];
    const counted = changeSamples(dataset, dataset.metadata, (block) => {
      job.checkpoint();
      flagNonFinite(block);
      samples += block.flags.length;
      flagged += countFlags(block.flags);
    });
    write(counted, progress);
    return { outputs: paths, flaggedFraction: flagged / samples };
  };
}

export const formatShare = (fraction: number): string =>
  `${Number((100 * fraction).toPrecision(3))} %`;
