// The library. Whatever is exported here is kept in every later release; docs/library.md shows it.

export { CancelledError, InputError } from './science/errors.ts';
export { runTask, type TaskOptions } from './hosts/library/tasks.ts';

// Files
export {
  openGains,
  openVisibilities,
  startUvh5,
  type Uvh5InParts,
  writeGains,
  type WriteOptions,
  writeVisibilities,
} from './hosts/library/files.ts';
export type { OpenedGains, OpenGainOptions } from './formats/gain-formats.ts';
export type { OpenedVisibilities, OpenOptions } from './formats/visibility-formats.ts';
export { MiriadItems } from './formats/miriad/items.ts';
export {
  copyMiriad,
  type MiriadChanges,
  type MiriadRecord,
  miriadRecords,
} from './formats/miriad/records.ts';
export { MiriadWriter } from './formats/miriad/stream-writer.ts';

// Telescopes
export { type KnownTelescope, knownTelescope } from './formats/known-telescopes.ts';
export type { Site } from './science/astrometry/site.ts';
export type { Antenna, Feed, Telescope } from './science/telescopes/telescope.ts';

// Visibilities
export {
  type BlockRequest,
  blocksOf,
  datasetFromBlock,
  type Precision,
  shapeOf,
  type VisibilityBlock,
  type VisibilityDataset,
} from './science/visibilities/dataset.ts';
export type {
  Channels,
  PhaseCentre,
  Rows,
  VisibilityMetadata,
} from './science/visibilities/metadata.ts';
export type { Polarization } from './science/visibilities/polarization.ts';

// Operations on visibilities
export {
  type CheckOptions,
  checkVisibilities,
  downsampleInTime,
  phaseTo,
  phaseToTime,
  recomputeLsts,
  repairVisibilities,
  resampleInTime,
  unphase,
  upsampleInTime,
} from './hosts/library/operations.ts';
export { averageChannels } from './science/visibilities/averaging/channels.ts';
export type { Finding, FindingCode } from './science/visibilities/check/finding.ts';
export { combineVisibilities } from './science/visibilities/combine.ts';
export { conjugateBaselines } from './science/visibilities/conjugate.ts';
export { removeEqualization } from './science/visibilities/equalization.ts';
export { joinVisibilities } from './science/visibilities/join/join.ts';
export type { PhaseTarget } from './science/visibilities/phase-centres.ts';
export { recomputeUvw } from './science/visibilities/phase.ts';
export { compressByRedundancy } from './science/visibilities/redundancy/compress.ts';
export {
  type RedundantGroup,
  redundantGroupsOfArray,
  redundantGroupsOfData,
} from './science/visibilities/redundancy/groups.ts';
export { inflateByRedundancy } from './science/visibilities/redundancy/inflate.ts';
export {
  reorderChannels,
  reorderPolarizations,
  reorderRows,
} from './science/visibilities/reorder.ts';
export { selectVisibilities } from './science/visibilities/select.ts';
export type { Selection } from './science/visibilities/selection.ts';
export { toBasis } from './science/visibilities/stokes.ts';

// Gains
export { withGainConvention } from './science/gains/convention.ts';
export {
  type GainBlock,
  type GainDataset,
  type GainRequest,
  gainsFromBlock,
} from './science/gains/dataset.ts';
export { delaysToGains } from './science/gains/delays.ts';
export { joinGains } from './science/gains/join.ts';
export type { GainMetadata } from './science/gains/metadata.ts';
export { type GainSelection, selectGains } from './science/gains/select.ts';
