import { extname } from 'node:path';
import { earthOrientation } from '../../formats/iers/table.ts';
import { visibilityWriterFor } from '../../formats/visibility-formats.ts';
import {
  coverageWarning,
  type EarthOrientationTable,
} from '../../science/astrometry/earth-orientation.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { compareUvw } from '../../science/visibilities/uvw.ts';
import { viewOf } from '../../science/visibilities/view.ts';
import { inputArguments, outputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { summariseVisibilities, type VisibilitySummary } from '../summaries/visibilities.ts';
import { openInputs, type ReaderParameters } from '../visibility-input.ts';

/** What every task that derives visibilities from others starts its schema with. */
export const fileParameters = {
  inputs: inputArguments('visibility files or folders, which are joined'),
  output: outputOption('the new file: .uvh5, .uvfits or .uv'),
};

export interface Written extends VisibilitySummary {
  output: string;
}

export function summariseWritten(output: string, { metadata }: VisibilityDataset): Written {
  const extension = extname(output).slice(1).toLowerCase();
  return { output, ...summariseVisibilities(extension === 'uv' ? 'miriad' : extension, metadata) };
}

type Files = { inputs: string[]; output: string } & Partial<ReaderParameters>;

/** Opens the inputs, and streams what `derive` makes of them to the output. */
export function deriveFile(
  files: Files,
  job: Job,
  derive: (source: VisibilityDataset) => VisibilityDataset,
): Written {
  const { inputs, output } = files;
  const write = visibilityWriterFor(output);
  const temporary = job.output(output);
  const source = openInputs(inputs, files, job);
  try {
    // One block of an average can read a whole night, so each read is a chance to cancel.
    const derived = derive(
      viewOf(source, source.metadata, (request) => {
        job.checkpoint();
        return source.read(request);
      }),
    );
    write(derived, temporary, (fraction) => job.progress(fraction, 'writing'), job.warn);
    return summariseWritten(output, derived);
  } finally {
    source.close();
  }
}

export function reportWritten({
  output,
  baselineCount,
  timeCount,
  channelCount,
  polarizations,
}: Written): string {
  const shape = [
    counted(baselineCount, 'baseline'),
    counted(timeCount, 'time'),
    counted(channelCount, 'channel'),
  ];
  return `Wrote ${output}: ${shape.join(', ')}, ${polarizations.join(' ')}.`;
}

/** The table of Earth orientation, with a warning if the data lie outside it. */
export function orientationFor({ metadata }: VisibilityDataset, job: Job): EarthOrientationTable {
  const warning = coverageWarning(earthOrientation(), ...extent(metadata.rows.timeJd));
  if (warning) job.warn(warning);
  return earthOrientation();
}

/** For tasks that replace the uvw by those of the antennas. */
export function warnOfOtherUvw(
  { metadata }: VisibilityDataset,
  job: Job,
  use = "The new uvw come from the antennas' positions",
): void {
  const { verdict, worst } = compareUvw(metadata);
  if (verdict === 'agree') return;
  const fault = verdict === 'flipped' ? 'seem flipped' : `differ by up to ${Math.round(worst)} m`;
  job.warn(`${use}, and the input's own ${fault}. "fringeworks check" tells why.`);
}
