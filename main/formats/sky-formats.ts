import { InputError } from '../science/errors.ts';
import type { SkyModel } from '../science/sky/sky-model.ts';
import { type FileProbe, probeFile } from './files/access.ts';
import { readTextCatalogue, TEXT_CATALOGUE } from './pyuvsim/catalogue.ts';
import { isSkyh5, readSkyh5 } from './skyh5/read.ts';
import { decodeText } from './text/decode.ts';
import { hasHeader } from './text/table.ts';
import type { Warn } from './text/warn.ts';

export interface SkyReader {
  format: string;
  recognises(probe: FileProbe): boolean;
  read(path: string, warn?: Warn): SkyModel;
}

const READERS: SkyReader[] = [
  { format: 'skyh5', recognises: isSkyh5, read: readSkyh5 },
  {
    format: 'pyuvsim-catalogue',
    recognises: ({ head }) => hasHeader(decodeText(head) ?? '', TEXT_CATALOGUE),
    read: readTextCatalogue,
  },
];

export function skyReaderFor(probe: FileProbe): SkyReader | undefined {
  return READERS.find((reader) => reader.recognises(probe));
}

/** Reads a catalogue, whose format is told by its content. */
export function readSky(file: string, warn?: Warn): SkyModel {
  const probe = probeFile(file);
  const reader = skyReaderFor(probe);
  if (reader) return reader.read(file, warn);
  const text = probe.isFolder ? undefined : decodeText(probe.head);
  // The text reader says best what is wrong with a header.
  if (text !== undefined && !/^\s*</.test(text)) return readTextCatalogue(file, warn);
  const found = text === undefined ? 'something else' : 'XML, such as a VOTable';
  const advice = "pyradiosky's write_skyh5 converts other formats.";
  throw new InputError(`expected a text or skyh5 catalogue, found ${found}. ${advice}`, { file });
}
