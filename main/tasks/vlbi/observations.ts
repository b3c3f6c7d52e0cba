import { extname } from 'node:path';
import { z } from 'zod';
import { EHT_TABLE, readEhtText } from '../../formats/eht-text/read.ts';
import { writeEhtText } from '../../formats/eht-text/write.ts';
import { type FileProbe, probeFile } from '../../formats/files/access.ts';
import { earthOrientation } from '../../formats/iers/table.ts';
import { decodeText } from '../../formats/text/decode.ts';
import { hasHeader } from '../../formats/text/table.ts';
import { readThemis, THEMIS_TABLE } from '../../formats/themis/read.ts';
import { openVisibilities, visibilityWriterFor } from '../../formats/visibility-formats.ts';
import { InputError, UsageError } from '../../science/errors.ts';
import { type DatasetOptions, observationFromDataset } from '../../science/vlbi/from-dataset.ts';
import { joinObservations, type VlbiObservation } from '../../science/vlbi/observation.ts';
import type { Preparation } from '../../science/vlbi/preparation.ts';
import { datasetFromObservation } from '../../science/vlbi/to-dataset.ts';
import { inputArguments } from '../framework/parameters.ts';

export type ObservationOptions = Omit<DatasetOptions, 'origin'>;

export const TEXT_READERS = { 'eht-text': readEhtText, themis: readThemis };

export function textFormatOf({ head }: FileProbe): keyof typeof TEXT_READERS | undefined {
  const text = decodeText(head);
  if (!text) return undefined;
  if (hasHeader(text, EHT_TABLE)) return 'eht-text';
  return hasHeader(text, THEMIS_TABLE) ? 'themis' : undefined;
}

function readOne(path: string, options: ObservationOptions): VlbiObservation {
  const format = textFormatOf(probeFile(path));
  if (format) return TEXT_READERS[format](path);
  const dataset = openVisibilities(path, { warn: options.warn });
  try {
    return observationFromDataset(dataset, { ...options, origin: path });
  } finally {
    dataset.close();
  }
}

/** Reads visibilities in any format, EHT tables and ThemisPy files. Several make one observation. */
export function readObservation(
  paths: string | string[],
  options: ObservationOptions = {},
): VlbiObservation {
  const parts = [paths].flat().map((file) => {
    const part = readOne(file, options);
    if (part.measurements.length > 0) return part;
    throw new InputError(
      'expected unflagged cross-correlations in I, RR, LL, XX or YY, found none.',
      { file },
    );
  });
  if (parts.length === 0) throw new UsageError('Expected a file of visibilities, found none.');
  const sources = [...new Set(parts.map(({ source }) => source))];
  if (sources.length > 1) options.warn?.(`These are taken as one source: ${sources.join(', ')}.`);
  return parts.length === 1 ? parts[0] : joinObservations(parts);
}

/** Told by the extension: an EHT table, or any format of visibilities. */
export function observationWriterFor(
  name: string,
): (observation: VlbiObservation, path: string) => void {
  if (extname(name).toLowerCase() === '.csv') return writeEhtText;
  const write = visibilityWriterFor(name);
  return (observation, path) =>
    write(datasetFromObservation(observation, earthOrientation()), path);
}

export const dataArguments = inputArguments('visibilities, EHT text tables or ThemisPy files');

/** The parameters of a task that reads and prepares VLBI data without a model file. */
export const preparationParameters = {
  source: z.string().optional().describe('which source, where a file holds several'),
  excludeStations: z.array(z.string()).optional().describe('stations to leave out, by name'),
  scanAverage: z.boolean().default(false).describe('average each scan'),
  seconds: z.number().positive().optional().describe('or average over this many seconds'),
  scanGapSeconds: z.number().positive().optional().describe('a longer pause starts a scan (59.4)'),
  uvMin: z.number().min(0).optional().describe('the shortest baseline kept, in wavelengths'),
  uvMax: z.number().positive().optional().describe('the longest baseline kept, in wavelengths'),
  minSnr: z.number().min(0).optional().describe('the least signal to noise of a visibility kept'),
  noiseFraction: z.number().min(0).optional().describe('noise to add, as a fraction of amplitude'),
  noiseJy: z.number().min(0).optional().describe('noise to add, in Jy'),
};

export function preparationOf(
  parameters: z.output<z.ZodObject<typeof preparationParameters>>,
): Preparation {
  const { scanAverage, seconds } = parameters;
  if (scanAverage && seconds) throw new UsageError('Give --scan-average or --seconds, not both.');
  return { ...parameters, average: scanAverage ? 'scan' : seconds };
}
