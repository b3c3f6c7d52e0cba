// `fringeworks/vlbi`. Everything here is kept in later releases; docs/vlbi.md shows it.

import { writeFileSync } from 'node:fs';
import { writeAtomically } from '../../formats/files/staging.ts';
import { parseModelFile } from '../../formats/model-file/read.ts';
import { formatModelFile } from '../../formats/model-file/write.ts';
import type { Warn } from '../../science/errors.ts';
import type { FitModel } from '../../science/vlbi/fitting/description.ts';
import type { VlbiObservation } from '../../science/vlbi/observation.ts';
import { observationWriterFor } from '../../tasks/vlbi/observations.ts';
import { openModelFile } from '../../tasks/vlbi/problem.ts';

export { InputError } from '../../science/errors.ts';

// Data
export { type ObservationOptions, readObservation } from '../../tasks/vlbi/observations.ts';
export { observationFromDataset } from '../../science/vlbi/from-dataset.ts';
export {
  type Measurement,
  resolutionOf,
  type Sample,
  snapshotsOf,
  type Station,
  stationsWithData,
  type VlbiObservation,
} from '../../science/vlbi/observation.ts';
export {
  findScans,
  type Preparation,
  prepareObservation,
  type Scan,
} from '../../science/vlbi/preparation.ts';
export {
  type Closure,
  closureCovariance,
  type ClosureKind,
  type ClosureOptions,
  closuresOf,
} from '../../science/vlbi/closures.ts';
export { dataProductOf } from '../../science/vlbi/fitting/products.ts';
export type { DataProduct, Datum, ProductKind } from '../../science/vlbi/likelihoods/product.ts';
export { dirtyBeam, dirtyImage, type DirtyOptions } from '../../science/vlbi/dirty-image.ts';

// Models and their posteriors
export type { FitModel, Parameter, SkyPart } from '../../science/vlbi/fitting/description.ts';
export type {
  Instrument,
  JonesTerm,
  StationQuantity,
} from '../../science/vlbi/instrument/description.ts';
export type { PriorDescription } from '../../science/vlbi/prior-families.ts';
export { type BindOptions, bindFitModel } from '../../tasks/vlbi/problem.ts';
export type { VlbiFit } from '../../science/vlbi/fitting/fit.ts';
export type { SamplingSpace } from '../../science/vlbi/fitting/self-calibrated.ts';
export {
  type ChiSquared,
  chiSquaredOf,
  type GainEntry,
  gainTableOf,
  parametersAt,
  type Residual,
  residualsOf,
  simulateObservation,
} from '../../science/vlbi/fitting/diagnostics.ts';

/** Reads a model file, and checks all of it that needs no data. */
export const readFitModel = (path: string, { warn }: { warn?: Warn } = {}): FitModel =>
  openModelFile(path, warn).model;

/** Writes a model file. It appears only once it is whole. */
export async function writeFitModel(
  model: FitModel,
  path: string,
  { overwrite = false } = {},
): Promise<void> {
  const text = formatModelFile(model);
  parseModelFile(text, 'The model');
  await writeAtomically(path, overwrite, (temporary) => writeFileSync(temporary, text));
}

/** The same for an observation, as `.uvfits`, `.uvh5`, `.uv` or an EHT `.csv`. */
export async function writeObservation(
  observation: VlbiObservation,
  path: string,
  { overwrite = false } = {},
): Promise<void> {
  const write = observationWriterFor(path);
  await writeAtomically(path, overwrite, (temporary) => write(observation, temporary));
}
