import { extname } from 'node:path';
import { UsageError } from '../science/errors.ts';
import type { GainDataset } from '../science/gains/dataset.ts';
import { joinGains } from '../science/gains/join.ts';
import { calfitsReader } from './calfits/read.ts';
import { writeCalfits } from './calfits/write.ts';
import { calh5Reader } from './calh5/read.ts';
import { writeCalh5 } from './calh5/write.ts';
import { type FhdGainOptions, fhdGainReader } from './fhd/gains.ts';
import { probeFile } from './files/access.ts';
import type { GainReader, GainWriter } from './gain-reader.ts';
import { findSources, ifRecognised, openJoined } from './sources.ts';
import { listVisibilities } from './visibility-formats.ts';
import type { ReaderContext } from './visibility-reader.ts';

/** Each reader takes the options that concern its format. */
export type OpenGainOptions = ReaderContext & FhdGainOptions;

export interface OpenedGains extends GainDataset {
  /** Such as `calfits`; several are joined with `+`. */
  readonly format: string;
  /** What was opened, with any folder of gains spelt out. */
  readonly paths: string[];
}

const READERS: GainReader<OpenGainOptions>[] = [calfitsReader, calh5Reader, fhdGainReader];

const WRITERS = new Map<string, GainWriter>([
  ['.calfits', writeCalfits],
  ['.calh5', writeCalh5],
]);

const findsAny = (list: (path: string) => string[][], path: string): boolean =>
  Boolean(ifRecognised(() => list(path))?.length);

/** Whether the first path holds gains, by its content. A folder that also has visibilities does not. */
export function areGains(paths: string | string[]): boolean {
  const probe = probeFile([paths].flat()[0]);
  if (READERS.some((reader) => reader.recognises(probe))) return true;
  return (
    probe.isFolder && !findsAny(listVisibilities, probe.path) && findsAny(listGains, probe.path)
  );
}

/** The sets of gains among `paths`, each as the paths that open it, for working a file at a time. */
export function listGains(paths: string | string[], context: ReaderContext = {}): string[][] {
  return findSources(READERS, [paths].flat(), context, 'gains').map((source) => source.paths);
}

/** Opens a file, several, or a folder of them as one dataset. Formats are told by content. */
export function openGains(paths: string | string[], options: OpenGainOptions = {}): OpenedGains {
  const { joined, ...origin } = openJoined(
    findSources(READERS, [paths].flat(), options, 'gains'),
    (source) => source.reader.open(source.paths, options),
    (parts, names) => joinGains(parts, { names, warn: options.warn }),
  );
  return { ...joined, ...origin };
}

/** Outputs are told by their extension. The writer may be given a temporary name instead. */
export function gainWriterFor(path: string): GainWriter {
  const writer = WRITERS.get(extname(path).toLowerCase());
  if (writer) return writer;
  const extensions = [...WRITERS.keys()].join(' or ');
  throw new UsageError(`expected a name for gains, ending in ${extensions}.`, { file: path });
}
