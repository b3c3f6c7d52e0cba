import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import { InputError } from '../../science/errors.ts';
import { fillApparentPlaces } from '../../science/visibilities/apparent-places.ts';
import { resolveRequest, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata, VisibilityUnits } from '../../science/visibilities/metadata.ts';
import { keywordTexts } from '../casa-table/keywords.ts';
import { isTable, openTable, type Table, UnknownManagerError } from '../casa-table/table.ts';
import type { FileProbe } from '../files/access.ts';
import { correctFlippedUvw } from '../flipped-uvw.ts';
import { earthOrientation } from '../iers/table.ts';
import type { ReaderContext, VisibilityReader } from '../visibility-reader.ts';
import { readFields } from './fields.ts';
import { readExtraKeywords, readHistory } from './history.ts';
import { distinct, integers, readRows } from './rows.ts';
import { openSamples, type SampleReader, type StoredWindow } from './samples.ts';
import type { OpenSet } from './subtables.ts';
import { readTelescope } from './telescope.ts';
import { chooseWindows, placeDescriptions, readDescriptions } from './windows.ts';

export interface MeasurementSetOptions {
  /** `DATA` (the default), `CORRECTED_DATA`, `MODEL_DATA`, or any other column of visibilities. */
  dataColumn?: string;
  /** The spectral windows to read, by id. By default all but those of one channel. */
  spectralWindows?: number[];
  /** The ARRAY_ID to read, of a set that has several. */
  subarray?: number;
}

/** Any casacore table, even one that lacks its description, so that the reader can say what is wrong. */
function isMeasurementSet({ isFolder, path }: FileProbe): boolean {
  return isFolder && (isTable(path) || existsSync(join(path, 'table.info')));
}

function requireVisibilities(main: Table, dataColumn: string): void {
  const place = { file: main.path };
  if (!main.has('UVW') || !main.has('DATA_DESC_ID')) {
    const found =
      main.has('CPARAM') || main.has('FPARAM')
        ? 'a CASA calibration table'
        : 'a casacore table of something else';
    throw new InputError(`expected a Measurement Set, found ${found}.`, place);
  }
  if (!main.has(dataColumn)) {
    const others = ['DATA', 'CORRECTED_DATA', 'MODEL_DATA', 'FLOAT_DATA'].filter((name) =>
      main.has(name),
    );
    throw new InputError(
      `expected a column ${dataColumn}, found ${others.join(', ') || 'no visibilities'}.`,
      place,
    );
  }
  if (main.rowCount === 0) throw new InputError('expected visibilities, found no rows.', place);
}

function unitsOf(main: Table, dataColumn: string): VisibilityUnits {
  const keywords = main.columnKeywords(dataColumn);
  const stated = [...keywordTexts(keywords, 'QuantumUnits'), ...keywordTexts(keywords, 'UNIT')].at(
    0,
  );
  const known = (['Jy', 'K str', 'uncalib'] as const).find(
    (units) => units.toLowerCase() === stated?.toLowerCase(),
  );
  return known ?? (/^(CORRECTED|MODEL)/.test(dataColumn) ? 'Jy' : 'uncalib');
}

function readMetadata(
  set: OpenSet,
  history: string,
  dataColumn: string,
  options: MeasurementSetOptions,
): { metadata: VisibilityMetadata; windows: StoredWindow[] } {
  const { main } = set;
  const descriptionOfRow = integers(main, 'DATA_DESC_ID');
  const used = readDescriptions(
    set,
    [...distinct(descriptionOfRow)].sort((a, b) => a - b),
  );
  const { placements, ...axes } = placeDescriptions(
    chooseWindows(set, used, options.spectralWindows),
  );
  const ids = placements.map(({ id }) => id);
  const { rows, tableRows, fieldTimes } = readRows(set, descriptionOfRow, ids, options.subarray);
  const { telescope, observer } = readTelescope(
    set,
    distinct(rows.antenna2, distinct(rows.antenna1)),
    history,
  );
  const { phaseCentres, idOfField } = readFields(set, fieldTimes);
  rows.phaseCentreId = rows.phaseCentreId.map((field) => idOfField[field]);
  rows.lst = siderealTimes(rows.timeJd, telescope.site.longitude, earthOrientation());
  fillApparentPlaces(rows, phaseCentres, telescope.site, earthOrientation());
  const convention = main.keywords.get('pyuvdata_polconv');
  return {
    metadata: {
      ...axes,
      telescope,
      rows,
      phaseCentres,
      units: unitsOf(main, dataColumn),
      polarizationConvention: convention === 'sum' || convention === 'avg' ? convention : undefined,
      history,
      keywords: { ...readExtraKeywords(main), DATA_COL: dataColumn, observer },
    },
    windows: placements.map((placement, index) => ({ ...placement, tableRows: tableRows[index] })),
  };
}

/**
 * CASA's uvw are position(antenna1) − position(antenna2), the reverse of ours, and its visibilities
 * the conjugates. pyuvdata writes either way, and says which.
 */
function hasCasaDirection({ main, isFromPyuvdata }: OpenSet): boolean {
  const stated = main.keywords.get('pyuvdata_flip_conj');
  return typeof stated === 'boolean' ? stated : !isFromPyuvdata;
}

/** Samples in a storage that we cannot read are refused only when they are asked for. */
function samplesOf(main: Table, dataColumn: string, windows: StoredWindow[]): SampleReader {
  try {
    return openSamples(main, dataColumn, windows);
  } catch (error) {
    if (!(error instanceof UnknownManagerError)) throw error;
    const refuse = (): never => {
      throw error;
    };
    return { precision: 'single', read: refuse };
  }
}

/** Reads the metadata now and samples on demand. */
export function openMeasurementSet(
  path: string,
  options: MeasurementSetOptions & ReaderContext = {},
): VisibilityDataset {
  const main = openTable(path);
  try {
    const { dataColumn = 'DATA' } = options;
    requireVisibilities(main, dataColumn);
    const { history, isFromPyuvdata } = readHistory(main);
    const set = {
      main,
      isFromPyuvdata,
      warn: (message: string) => options.warn?.(`${path}: ${message}`),
    };
    const { metadata, windows } = readMetadata(set, history, dataColumn, options);
    const sign = hasCasaDirection(set) ? -1 : 1;
    const { uvw } = metadata.rows;
    if (sign < 0) uvw.forEach((metres, at) => (uvw[at] = 0 - metres));
    const samples = samplesOf(main, dataColumn, windows);
    const dataset: VisibilityDataset = {
      metadata,
      precision: samples.precision,
      read: (request) => samples.read(resolveRequest(metadata, request), sign),
      close: () => main.close(),
    };
    return correctFlippedUvw(dataset, set.warn);
  } finally {
    // The files that hold samples open again when they are read.
    main.close();
  }
}

export const measurementSetReader: VisibilityReader<MeasurementSetOptions> = {
  format: 'ms',
  recognises: isMeasurementSet,
  open: ([path], options) => openMeasurementSet(path, options),
};
