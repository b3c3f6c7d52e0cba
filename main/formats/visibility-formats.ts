import { extname } from 'node:path';
import { UsageError } from '../science/errors.ts';
import type { Baseline } from '../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import { joinVisibilities } from '../science/visibilities/join/join.ts';
import { selectVisibilities } from '../science/visibilities/select.ts';
import { type FhdOptions, fhdReader } from './fhd/read.ts';
import { type MeasurementSetOptions, measurementSetReader } from './measurement-set/read.ts';
import { type MiriadOptions, miriadReader } from './miriad/read.ts';
import { writeMiriad } from './miriad/write.ts';
import type { MwaOptions } from './mwa/options.ts';
import { mwaReader } from './mwa/read.ts';
import { uvfitsReader } from './uvfits/read.ts';
import { writeUvfits } from './uvfits/write.ts';
import { isUvh5, openUvh5 } from './uvh5/read.ts';
import { writeUvh5 } from './uvh5/write.ts';
import type { ReaderContext, VisibilityReader, VisibilityWriter } from './visibility-reader.ts';
import { findSources, openJoined } from './sources.ts';

/** Each reader takes the options that concern its format. */
export type OpenOptions = ReaderContext &
  FhdOptions &
  MiriadOptions &
  MeasurementSetOptions &
  MwaOptions & {
    /** Only these baselines, in either order. UVH5 then skips the other rows' metadata too. */
    baselines?: Baseline[];
  };

export interface OpenedVisibilities extends VisibilityDataset {
  /** Such as `uvh5`; several are joined with `+`. */
  readonly format: string;
  /** What was opened, with any folder of datasets spelt out. */
  readonly paths: string[];
}

const READERS: VisibilityReader<OpenOptions>[] = [
  {
    format: 'uvh5',
    recognises: isUvh5,
    open: ([path], { baselines }) => openUvh5(path, baselines),
  },
  uvfitsReader,
  miriadReader,
  measurementSetReader,
  fhdReader,
  mwaReader,
];

const WRITERS = new Map<string, VisibilityWriter>([
  ['.uvh5', writeUvh5],
  ['.uvfits', writeUvfits],
  ['.uv', writeMiriad],
]);

/** The datasets among `paths`, each as the paths that open it, for working a file at a time. */
export function listVisibilities(
  paths: string | string[],
  context: ReaderContext = {},
): string[][] {
  return findSources(READERS, [paths].flat(), context).map((source) => source.paths);
}

/** Opens a file, several, or a folder of them as one dataset. Formats are told by content. */
export function openVisibilities(
  paths: string | string[],
  options: OpenOptions = {},
): OpenedVisibilities {
  const { baselines, warn } = options;
  const { joined, ...origin } = openJoined(
    findSources(READERS, [paths].flat(), options),
    (source) => source.reader.open(source.paths, options),
    (parts, names) => {
      const whole = joinVisibilities(parts, { names, warn });
      return baselines ? selectVisibilities(whole, { baselines }, warn) : whole;
    },
  );
  return {
    ...origin,
    metadata: joined.metadata,
    precision: joined.precision,
    read: (request, hints) => joined.read(request, hints),
    close: () => joined.close(),
  };
}

/** Outputs are told by their extension. The writer may be given a temporary name instead. */
export function visibilityWriterFor(path: string): VisibilityWriter {
  const writer = WRITERS.get(extname(path).toLowerCase());
  if (writer) return writer;
  const extensions = [...WRITERS.keys()].join(', ');
  throw new UsageError(`expected an output name ending in ${extensions}.`, { file: path });
}
