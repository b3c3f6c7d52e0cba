import { extname } from 'node:path';
import { InputError, UsageError } from '../science/errors.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import { type FileProbe, probeFile } from './files/access.ts';
import { isUvh5, openUvh5 } from './uvh5/read.ts';
import { writeUvh5 } from './uvh5/write.ts';
import type { ReaderContext, VisibilityReader, VisibilityWriter } from './visibility-reader.ts';

export type OpenOptions = ReaderContext;

const READERS: VisibilityReader<OpenOptions>[] = [
  { format: 'uvh5', recognises: isUvh5, open: ([path]) => openUvh5(path) },
];

const WRITERS = new Map<string, VisibilityWriter>([['.uvh5', writeUvh5]]);

/** Inputs are told by their content. */
export function visibilityReaderFor(probe: FileProbe): VisibilityReader<OpenOptions> | undefined {
  return READERS.find((reader) => reader.recognises(probe));
}

export function openVisibilities(path: string, options: OpenOptions = {}): VisibilityDataset {
  const reader = visibilityReaderFor(probeFile(path));
  if (reader) return reader.open([path], options);
  const formats = READERS.map(({ format }) => format).join(', ');
  throw new InputError(`expected visibilities (${formats}), found something else.`, { file: path });
}

/** Outputs are told by their extension. The writer may be given a temporary name instead. */
export function visibilityWriterFor(path: string): VisibilityWriter {
  const writer = WRITERS.get(extname(path).toLowerCase());
  if (writer) return writer;
  const extensions = [...WRITERS.keys()].join(', ');
  throw new UsageError(`expected an output name ending in ${extensions}.`, { file: path });
}
