// `fringeworks/models`. Everything here is kept in later releases.

import { writeAtomically } from '../../formats/files/staging.ts';
import { writeIntensityMap as writeMap } from '../../formats/intensity-map/write.ts';
import type { IntensityMap } from '../../science/models/maps/map.ts';

export {
  type CleanComponents,
  type CleanOptions,
  readCleanComponents,
} from '../../formats/clean-components/read.ts';
export { type MapChoice, readIntensityMap } from '../../formats/intensity-map/read.ts';
export { DEGREE } from '../../science/constants.ts';
export { InputError } from '../../science/errors.ts';
export type { RestoringBeam } from '../../science/imaging/image.ts';
export {
  add,
  butterworth,
  components,
  concordanceCrescent,
  constant,
  convolve,
  cosineRing,
  crescent,
  disk,
  ellipticalGaussian,
  exponentialRaster,
  exponentialRing,
  extendedRing,
  type Fields,
  gaussian,
  gaussianDisk,
  gaussianRing,
  johnsonRing,
  logSpiral,
  mRing,
  parabolicSegment,
  partsOf,
  poincareRaster,
  point,
  polarize,
  polarMRing,
  powerLawRing,
  raster,
  ring,
  rotate,
  scale,
  shift,
  slashedDisk,
  smooth,
  stokes,
  stretch,
  unmodified,
  zero,
} from '../../science/models/build.ts';
export { checkModel } from '../../science/models/check.ts';
export { type CleanComponent, cleanModel } from '../../science/models/clean-model.ts';
export { compileModel, type Evaluator } from '../../science/models/evaluator.ts';
export {
  eastOfColumn,
  type GridOptions,
  type IntensityMap,
  type MapHeader,
  northOfRow,
  type SkyGrid,
  skyGrid,
  uvGrid,
} from '../../science/models/maps/map.ts';
export { centroid, mapFlux, secondMoment } from '../../science/models/maps/measures.ts';
export {
  netPolarization,
  type Polarization,
  polarizationPlane,
  polarizationTicks,
  type Tick,
  type TickOptions,
} from '../../science/models/maps/polarization.ts';
export { intensityMap } from '../../science/models/maps/render.ts';
export {
  centreMap,
  convolveMap,
  mapModel,
  modifyMap,
  regrid,
  smoothMap,
} from '../../science/models/maps/resample.ts';
export type {
  Algorithm,
  Kind,
  Model,
  Part,
  Pulse,
  Scalar,
  Slot,
  SlotRange,
  UvPoints,
  Vector,
} from '../../science/models/model.ts';
export {
  amplitudes,
  bispectra,
  closurePhases,
  coherencies,
  fractionalPolarization,
  logClosureAmplitudes,
  modelFlux,
  radialExtent,
  stokesVisibilities,
  visibilities,
  visibilityEvpa,
} from '../../science/models/observables.ts';
export {
  MICROARCSECOND,
  type ParameterDescription,
  type PartDescription,
  type SettingDescription,
} from '../../science/models/parts/description.ts';
export { isPolarized, PARTS } from '../../science/models/parts/table.ts';
export { withParameters } from '../../science/models/slots.ts';

/** Writes a FITS image, which appears only once it is whole. */
export function writeIntensityMap(
  map: IntensityMap,
  path: string,
  { overwrite = false }: { overwrite?: boolean } = {},
): Promise<void> {
  return writeAtomically(path, overwrite, (temporary) => writeMap(temporary, map));
}
