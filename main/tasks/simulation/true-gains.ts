import { resolve } from 'node:path';
import { gainWriterFor } from '../../formats/gain-formats.ts';
import { gainsOfCorruptions, withCorruptions } from '../../science/corruptions/corrupt.ts';
import type { Corruptions } from '../../science/corruptions/corruptions.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { outputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';

export const trueGainsOption = outputOption(
  'Where to save the gains that corrupt the data: .calfits or .calh5',
).optional();

/** Claims the gains' file at once. The function that it gives fills it, and corrupts a dataset. */
export function corrupter(
  corruptions: Corruptions,
  trueGains: string | undefined,
  job: Job,
): (source: VisibilityDataset) => VisibilityDataset {
  const saving = trueGains && {
    write: gainWriterFor(trueGains),
    path: job.output(resolve(trueGains)),
  };
  return (source) => {
    const corrupted = withCorruptions(source, corruptions);
    if (saving) {
      saving.write(
        gainsOfCorruptions(source, corruptions),
        saving.path,
        () => job.checkpoint(),
        job.warn,
      );
    }
    return corrupted;
  };
}
