import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { fillApparentPlaces } from '../../science/visibilities/apparent-places.ts';
import {
  allocateBlock,
  resolveRequest,
  shapeOf,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import type { FileProbe } from '../files/access.ts';
import { correctFlippedUvw } from '../flipped-uvw.ts';
import { IdlSaveFile, isIdlSave, withIdlSave } from '../idl/save-file.ts';
import type { IdlValue } from '../idl/value.ts';
import { earthOrientation } from '../iers/table.ts';
import type { ReaderContext, VisibilityReader } from '../visibility-reader.ts';
import { isFhdCatalogue } from './catalogue.ts';
import {
  findObservation,
  groupByObservation,
  hasVisibilities,
  isVisibilityPart,
  type Observation,
  observationsAt,
  parseFileName,
  requiredPart,
} from './files.ts';
import { isFhdCalibration } from './gains.ts';
import { readLayout } from './layout.ts';
import { readChannels, readPhaseCentre } from './obs.ts';
import { readRows } from './rows.ts';
import { type Correlation, readSamples } from './samples.ts';
import { readSettings } from './settings.ts';

export interface FhdOptions {
  /** FHD's model visibilities in place of the data. Naming only model files does the same. */
  model?: boolean;
  /** Which observation, where a folder holds several. */
  observation?: string;
}

/** In the order of FHD's weights. */
const POLARIZATIONS = ['xx', 'yy', 'xy', 'yx'] as const;
const PHASING_TOLERANCE_DEG = 1e-3;

function isFhd(probe: FileProbe): boolean {
  const { path, isFolder, head } = probe;
  if (isIdlSave(head)) {
    // A renamed part of a run is claimed too, so that opening it can say what is wrong.
    return parseFileName(path) ? !isFhdCalibration(probe) : !isFhdCatalogue(probe);
  }
  if (!isFolder && parseFileName(path)?.part !== 'settings') return false;
  return observationsAt(path, hasVisibilities).some(hasVisibilities);
}

/** The visibility files that were named, or else all of the observation's. */
function chooseFiles(
  observation: Observation,
  paths: string[],
  model: boolean | undefined,
): Map<Polarization, string> {
  const named = paths.flatMap((path) => parseFileName(path)?.part ?? []).filter(isVisibilityPart);
  const isModel = model ?? (named.length > 0 && named.every((part) => part.includes('model')));
  const stem = isModel ? 'vis_model' : 'vis';
  const files = new Map<Polarization, string>();
  for (const polarization of POLARIZATIONS) {
    const path = observation.parts.get(`${stem}_${polarization}`);
    const isWanted = named.length === 0 || named.some((part) => part.endsWith(polarization));
    if (path && isWanted) files.set(polarization, path);
  }
  if (files.size > 0) return files;
  const advice =
    !isModel && hasVisibilities(observation)
      ? 'Ask for the model to read that.'
      : 'Copy them from the FHD run.';
  throw new InputError(
    `expected ${isModel ? 'model ' : ''}visibilities, in files such as ${observation.name}_${stem}_XX.sav, found none. ${advice}`,
    { file: observation.run },
  );
}

function readMetadata(
  observation: Observation,
  obs: IdlValue,
  polarizations: Polarization[],
  warn: Warn,
): VisibilityMetadata {
  const layout = readLayout(observation, obs, warn);
  const { site, antennas } = layout.telescope;
  const rows = withIdlSave(requiredPart(observation, 'params', 'the uvw'), (file) =>
    readRows(obs, file.variable('params'), antennas),
  );
  const phaseCentres = [readPhaseCentre(obs)];
  rows.lst = siderealTimes(rows.timeJd, site.longitude, earthOrientation());
  fillApparentPlaces(rows, phaseCentres, site, earthOrientation());
  const shiftOf = (axis: string): number =>
    Math.abs(obs.field(`obs${axis}`).number() - obs.field(`phase${axis}`).number());
  if (Math.max(shiftOf('ra'), shiftOf('dec')) > PHASING_TOLERANCE_DEG) {
    warn(
      'its phase centre is not its pointing centre, so the data may have been rephased without their uvw.',
    );
  }
  const { history } = readSettings(observation, warn);
  return {
    ...layout,
    rows,
    channels: readChannels(obs),
    polarizations,
    phaseCentres,
    units: 'Jy',
    polarizationConvention: 'sum',
    history,
  };
}

function checkShape(
  array: IdlValue,
  metadata: VisibilityMetadata,
  kind: 'real' | 'complex',
): IdlValue {
  const { rowCount, channelCount } = shapeOf(metadata);
  array.sized(rowCount * channelCount, kind);
  if (rowCount === 1 || channelCount === 1 || array.dimensions[0] === channelCount) return array;
  throw array.fault(
    `expected ${channelCount} channels × ${rowCount} rows, found ${array.dimensions.join(' × ')}.`,
  );
}

function datasetOf(
  observation: Observation,
  paths: Map<Polarization, string>,
  open: (path: string) => IdlSaveFile,
  warn: Warn,
): Omit<VisibilityDataset, 'close'> {
  const files = [...paths.values()].map(open);
  // A visibility file has its own copy of `obs`, as it was when that file was written.
  const obs =
    files[0].optionalVariable('obs') ??
    open(requiredPart(observation, 'obs', 'the times and frequencies')).variable('obs');
  const metadata = readMetadata(observation, obs, [...paths.keys()], warn);
  const weights = open(requiredPart(observation, 'flags', 'the flags and weights')).variable(
    'vis_weights',
    'flag_arr',
  );
  const correlations = metadata.polarizations.map((polarization, place): Correlation => ({
    visibilities: checkShape(
      files[place].variable('vis_ptr', 'vis_model_ptr'),
      metadata,
      'complex',
    ),
    weights: checkShape(
      weights.target(POLARIZATIONS.findIndex((known) => known === polarization)),
      metadata,
      'real',
    ),
  }));
  const precision = correlations.some(({ visibilities }) => visibilities.type === 'complex128')
    ? 'double'
    : 'single';
  return {
    metadata,
    precision,
    read(request) {
      const wanted = resolveRequest(metadata, request);
      const block = allocateBlock(wanted, precision);
      readSamples(correlations, metadata.channels.frequency.length, wanted, block);
      return block;
    },
  };
}

/** Opens one observation, given its run's folder or any of its files. Samples are read on demand. */
export function openFhd(
  paths: string[],
  options: FhdOptions & ReaderContext = {},
): VisibilityDataset {
  const observation = findObservation(paths, hasVisibilities, options.observation);
  const warn: Warn = (message) => options.warn?.(`${observation.run}: ${message}`);
  const opened: IdlSaveFile[] = [];
  const open = (path: string): IdlSaveFile => opened[opened.push(new IdlSaveFile(path)) - 1];
  const close = (): void => opened.forEach((file) => file.close());
  try {
    const files = chooseFiles(observation, paths, options.model);
    return correctFlippedUvw({ ...datasetOf(observation, files, open, warn), close }, warn);
  } catch (error) {
    close();
    throw error;
  }
}

export const fhdReader: VisibilityReader<FhdOptions> = {
  format: 'fhd',
  recognises: isFhd,
  group: (paths) => groupByObservation(paths, hasVisibilities),
  open: openFhd,
};
