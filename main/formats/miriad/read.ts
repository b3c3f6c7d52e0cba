import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Warn } from '../../science/errors.ts';
import {
  allocateBlock,
  resolveRequest,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { FileProbe } from '../files/access.ts';
import { correctFlippedUvw } from '../flipped-uvw.ts';
import type { ReaderContext, VisibilityReader } from '../visibility-reader.ts';
import { readMetadata } from './read-metadata.ts';
import { type RowTable, tabulateRows } from './rows.ts';
import { SampleReader } from './samples.ts';
import { Scan } from './scan.ts';
import { VariableStream } from './stream.ts';
import { Variables } from './variables.ts';

export interface MiriadOptions {
  /** Whether the data are phased. By default this is told from how the RA moves. */
  projected?: boolean;
  /** Whether a known telescope's site replaces that of a file with no altitude. By default it does. */
  useKnownSite?: boolean;
}

const GAIN_TABLES = ['gains', 'bandpass', 'leakage'];
const NOTABLE_DRIFT_IN_CHANNELS = 0.1;

function isMiriad({ path, isFolder }: FileProbe): boolean {
  return isFolder && ['visdata', 'vartable'].some((item) => existsSync(join(path, item)));
}

function checkRecords({ items }: VariableStream, scan: Scan, table: RowTable, warn: Warn): void {
  const found = scan.spectra.position.length * scan.channelCount;
  const declared = items.number('ncorr') ?? 0;
  if (found < declared) {
    const cause = `expected the ${declared} samples that the header declares, found ${found}. It is cut short or damaged: copy it again.`;
    throw new InputError(cause, { file: join(items.folder, 'visdata') });
  }
  if (table.repeatCount > 0) {
    warn(
      `${table.repeatCount} spectra repeat the time, baseline and polarization of another, so only the last of each is used.`,
    );
  }
  if (
    scan.windows.some(
      ({ step }) => scan.frequencyDrift > NOTABLE_DRIFT_IN_CHANNELS * Math.abs(step),
    )
  ) {
    warn(
      `its frequencies move by up to ${scan.frequencyDrift.toPrecision(3)} Hz, as under Doppler tracking. Those of the first record are used.`,
    );
  }
  const tables = items.names().filter((name) => GAIN_TABLES.includes(name));
  if (tables.length > 0) {
    warn(
      `its calibration tables (${tables.sort().join(', ')}) are not applied. MIRIAD's uvcat writes a copy with them applied.`,
    );
  }
}

/** Apart from the scan, so that nothing keeps the scan's larger tables alive. */
function datasetOf(metadata: VisibilityMetadata, samples: SampleReader): VisibilityDataset {
  return {
    metadata,
    precision: 'single',
    read(request) {
      const wanted = resolveRequest(metadata, request);
      const block = allocateBlock(wanted, 'single');
      samples.read(wanted, block);
      return block;
    },
    close: () => samples.close(),
  };
}

/** Finds every spectrum in one pass now, and reads samples on demand. */
export function openMiriad(
  folder: string,
  options: MiriadOptions & ReaderContext = {},
): VisibilityDataset {
  const warn: Warn = (message) => options.warn?.(`${folder}: ${message}`);
  const stream = new VariableStream(folder);
  let samples: SampleReader | undefined;
  try {
    const scan = new Scan(stream);
    const table = tabulateRows(scan, new Variables(stream, 'first').text('bltorder'));
    checkRecords(stream, scan, table, warn);
    const metadata = readMetadata(stream, scan, table, { ...options, warn });
    samples = new SampleReader(stream, scan, table.spectrumOf);
    samples.mask.require(scan.spectra.position.length * scan.channelCount);
    if (!samples.mask.exists) warn('it has no flags, so every sample is taken as good.');
    return correctFlippedUvw(datasetOf(metadata, samples), warn);
  } catch (error) {
    samples?.close();
    throw error;
  } finally {
    stream.close();
  }
}

export const miriadReader: VisibilityReader<MiriadOptions> = {
  format: 'miriad',
  recognises: isMiriad,
  open: ([folder], options) => openMiriad(folder, options),
};
