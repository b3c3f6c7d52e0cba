import { InputError, type Warn } from '../../science/errors.ts';
import { baselineAxis, timeAxis } from '../../science/visibilities/axes.ts';
import {
  blocksOf,
  type ProgressCallback,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { Rows, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { aipsCode, reversedPolarization } from '../../science/visibilities/polarization.ts';
import { encodeBaseline, GREATEST_ANTENNA_NUMBER } from './baselines.ts';
import { writeKeywords } from './keywords.ts';
import { METRES_PER_NANOSECOND } from './rows.ts';
import { MiriadWriter } from './stream-writer.ts';
import { writeTelescope } from './write-telescope.ts';
import { GIGAHERTZ, windowsOf } from './windows.ts';
import { halfIntegrationDays, integrationWriter } from './write-integration.ts';

function refuse(what: string, advice: string): never {
  throw new InputError(`MIRIAD cannot hold ${what}. ${advice}, or write UVH5.`);
}

/** A reader tells rows apart by time and antenna pair alone. */
function checkRows({ timeJd, antenna1, antenna2 }: Rows): void {
  if (timeJd.length === 0) refuse('a dataset with no rows', 'Select more');
  const lower = antenna1.map((first, row) => Math.min(first, antenna2[row]));
  const higher = antenna1.map((first, row) => Math.max(first, antenna2[row]));
  const baselines = baselineAxis({ antenna1: lower, antenna2: higher });
  const stranger = baselines.values
    .flat()
    .find((number) => number < 0 || number > GREATEST_ANTENNA_NUMBER);
  if (stranger !== undefined) {
    refuse(
      `antenna ${stranger}: its numbers run from 0 to ${GREATEST_ANTENNA_NUMBER}`,
      'Leave out or renumber that antenna',
    );
  }
  const times = timeAxis({ timeJd }, 0).ofRow;
  const width = baselines.values.length;
  const cells = Float64Array.from(times, (time, row) => time * width + baselines.ofRow[row]).sort();
  const repeat = cells.find((cell, place) => cell === cells[place + 1]);
  if (repeat !== undefined) {
    refuse(
      `baseline ${baselines.values[repeat % width].join('_')} twice at one time`,
      'Select one direction and one phase centre',
    );
  }
}

function check(metadata: VisibilityMetadata, warn: Warn): void {
  if (metadata.windowPolarizations) {
    refuse('a different polarization in each spectral window', 'Select one polarization');
  }
  const inUse = new Set(metadata.rows.phaseCentreId);
  if (metadata.phaseCentres.some(({ id, kind }) => kind === 'near_field' && inUse.has(id))) {
    refuse('data focused in the near field', 'Phase them to the sky');
  }
  checkRows(metadata.rows);
  const { timeJd, integrationTime } = metadata.rows;
  const starts = timeJd.map((jd, row) => jd - halfIntegrationDays(integrationTime[row]));
  if (timeAxis({ timeJd: starts }, 0).values.length !== timeAxis({ timeJd }, 0).values.length) {
    warn(
      'MIRIAD stores when integrations start, and these differ in length at one time. pyuvdata reads such a dataset only with run_check=False.',
    );
  }
  if (metadata.equalization)
    warn('MIRIAD has no place for equalization coefficients, so they are left out.');
  if (metadata.rows.scanNumber) warn('MIRIAD has no place for scan numbers, so they are left out.');
}

function writeSpectralSetup(
  writer: MiriadWriter,
  { channels, polarizations }: VisibilityMetadata,
  warn: Warn,
): void {
  const windows = windowsOf(channels);
  if (windows.length > new Set(channels.windowId).size) {
    warn(
      `MIRIAD's channels are as wide as the steps between them, so these are written as ${windows.length} spectral windows.`,
    );
  }
  writer.set('npol', 'i', polarizations.length);
  writer.set('nchan', 'i', channels.frequency.length);
  writer.set('nspect', 'i', windows.length);
  writer.set(
    'ischan',
    'i',
    windows.map(({ firstChannel }) => firstChannel + 1),
  );
  writer.set(
    'nschan',
    'i',
    windows.map(({ count }) => count),
  );
  writer.set(
    'sfreq',
    'd',
    windows.map(({ frequency }) => frequency / GIGAHERTZ),
  );
  writer.set(
    'sdf',
    'd',
    windows.map(({ step }) => step / GIGAHERTZ),
  );
  // MIRIAD's own tasks stop without these, which the data model does not carry.
  writer.set('restfreq', 'd', new Float64Array(windows.length));
  writer.set('veldop', 'r', 0);
  writer.set('vsource', 'r', 0);
  writer.set('jyperk', 'r', 1);
  writer.set('systemp', 'r', 1);
}

function writeBookkeeping(writer: MiriadWriter, metadata: VisibilityMetadata): void {
  const { rows, history, timeKeeping } = metadata;
  const autoCount = rows.antenna1.filter((first, row) => first === rows.antenna2[row]).length;
  const mixture = autoCount === rows.antenna1.length ? 'autocorrelation' : 'mixed-auto-cross';
  writer.setItem('obstype', autoCount === 0 ? 'crosscorrelation' : mixture, 'a');
  writer.setItem('history', history.endsWith('\n') ? history : `${history}\n`);
  const optional = {
    visunits: metadata.units,
    polconv: metadata.polarizationConvention,
    rdate: timeKeeping?.referenceDate,
    timesys: timeKeeping?.timeSystem,
    gst0: timeKeeping?.gst0Deg,
    degpdy: timeKeeping?.earthRotationDegPerDay,
    dut1: timeKeeping?.ut1MinusUtc,
  };
  for (const [name, value] of Object.entries(optional)) {
    if (value !== undefined) writer.set(name, typeof value === 'string' ? 'a' : 'd', value);
  }
}

/** Returns a function that writes one polarization of one row of a block, and ends the record. */
function spectrumWriter(
  writer: MiriadWriter,
  channelCount: number,
): (block: VisibilityBlock, first: number, sign: number) => void {
  const data = new Float32Array(2 * channelCount);
  const flags = new Uint8Array(channelCount);
  const counts = new Float64Array(channelCount).fill(NaN);
  return (block, first, sign) => {
    const { data: values, flags: bad, sampleCounts, polarizationCount } = block;
    let countsChanged = false;
    for (
      let channel = 0, from = first;
      channel < channelCount;
      channel++, from += polarizationCount
    ) {
      data[2 * channel] = values[2 * from];
      data[2 * channel + 1] = sign * values[2 * from + 1];
      flags[channel] = bad[from];
      if (counts[channel] !== sampleCounts[from]) countsChanged = true;
      counts[channel] = sampleCounts[from];
    }
    if (countsChanged) writer.set('cnt', 'd', counts);
    writer.set('corr', 'r', data);
    writer.addFlags(flags);
    writer.endRecord();
  };
}

function writeRecords(
  writer: MiriadWriter,
  dataset: VisibilityDataset,
  progress: ProgressCallback | undefined,
  warn: Warn,
): void {
  const { rows, channels, polarizations } = dataset.metadata;
  const writeIntegration = integrationWriter(writer, dataset.metadata, warn);
  const writeSpectrum = spectrumWriter(writer, channels.frequency.length);
  const forwards = polarizations.map((polarization, source) => ({
    code: aipsCode(polarization),
    source,
  }));
  // The lower antenna must come first. Reversed, xy is yx, whether or not the other rows have yx.
  const backwards = polarizations.map((polarization, place) => {
    const partner = polarizations.indexOf(reversedPolarization(polarization));
    const source = partner < 0 ? place : partner;
    return { code: aipsCode(reversedPolarization(polarizations[source])), source };
  });
  for (const { firstRow, block } of blocksOf(dataset, progress)) {
    for (let offset = 0; offset < block.rowCount; offset++) {
      const row = firstRow + offset;
      const [first, second] = [rows.antenna1[row], rows.antenna2[row]];
      const sign = first <= second ? 1 : -1;
      writeIntegration(row);
      writer.set('baseline', 'r', encodeBaseline(Math.min(first, second), Math.max(first, second)));
      writer.set(
        'coord',
        'd',
        [0, 1, 2].map((axis) => (sign * rows.uvw[3 * row + axis]) / METRES_PER_NANOSECOND),
      );
      for (const { code, source } of sign > 0 ? forwards : backwards) {
        writer.set('pol', 'i', code);
        writeSpectrum(block, offset * block.channelCount * block.polarizationCount + source, sign);
      }
    }
  }
}

/** Streams a dataset into a new folder, in single precision. */
export function writeMiriad(
  dataset: VisibilityDataset,
  path: string,
  progress?: ProgressCallback,
  warn: Warn = () => undefined,
): void {
  const { metadata } = dataset;
  check(metadata, warn);
  const writer = new MiriadWriter(path);
  try {
    writeBookkeeping(writer, metadata);
    writeSpectralSetup(writer, metadata, warn);
    writeTelescope(writer, metadata.telescope, warn);
    writeKeywords(writer, metadata.keywords, warn);
    writeRecords(writer, dataset, progress, warn);
    writer.finish();
  } finally {
    writer.close();
  }
}
