import { resolve } from 'node:path';
import { InputError } from '../../science/errors.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import {
  type Polarization,
  reversedPolarization,
} from '../../science/visibilities/polarization.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import type { Job } from '../framework/task.ts';
import { selectionOf } from '../visibilities/selection.ts';
import { openInputs } from '../visibility-input.ts';
import type { SpectrumParameters } from './parameters.ts';

function requireAlike(first: VisibilityMetadata, second: VisibilityMetadata, file: string): void {
  const [wanted, found] = [first.channels.frequency, second.channels.frequency];
  const differences = [
    (wanted.length !== found.length ||
      wanted.some((hertz, at) => Math.abs(hertz - found[at]) > 1)) &&
      'channels',
    first.units !== second.units && `units (${first.units}, not ${second.units})`,
    !first.polarizations.some((name) => second.polarizations.includes(name)) && 'polarizations',
  ].filter(Boolean);
  if (differences.length === 0) return;
  throw new InputError(
    `expected the first dataset's ${differences.join(' and ')}, found others. Select and calibrate both alike.`,
    { file },
  );
}

/** Adds the one or two datasets to `opened`, which the caller closes whatever happens. */
export function openDatasets(
  given: SpectrumParameters,
  job: Job,
  opened: VisibilityDataset[],
): VisibilityDataset[] {
  const { antennas, excludeAntennas, baselines, pols, times, lstRange, inputs } = given;
  const selection = selectionOf({ antennas, excludeAntennas, baselines, pols, times, lstRange });
  const second = given.with?.map((path) => resolve(path)) ?? [];
  const isSame = inputs.some((path) => second.includes(resolve(path)));
  if (isSame) job.warn('--with names the input itself, so its baselines are multiplied as usual.');
  const datasets = (given.with && !isSame ? [inputs, given.with] : [inputs]).map((paths) => {
    const whole = openInputs(paths, given, job);
    opened.push(whole);
    return selectVisibilities(whole, selection);
  });
  if (datasets.length > 1) requireAlike(datasets[0].metadata, datasets[1].metadata, second[0]);
  return datasets;
}

export function choosePolarizations(
  { polarizations, polarizationConvention, units }: VisibilityMetadata,
  given: SpectrumParameters,
  job: Job,
): Polarization[] {
  const parallel = polarizations.filter((name) => reversedPolarization(name) === name);
  const chosen = given.pols || parallel.length === 0 ? polarizations : parallel;
  const isKnown = given.polConvention ?? polarizationConvention;
  if (units === 'uncalib') {
    job.warn('The data are not calibrated, so the power has no scale and no thermal estimate.');
  } else if (!isKnown && chosen.some((name) => !name.startsWith('p'))) {
    job.warn(
      'The file has no polarization convention, so I = (xx + yy) / 2 is assumed. --pol-convention sum would make the power four times greater.',
    );
  }
  return chosen;
}
