import { InputError, type Warn } from '../science/errors.ts';
import { collectSky, type Component } from '../science/sky/component.ts';
import type { SkyModel } from '../science/sky/sky-model.ts';
import { type FileProbe, probeFile } from './files/access.ts';
import { readTextCatalogue, TEXT_CATALOGUE } from './pyuvsim/catalogue.ts';
import type { SkyOptions, SkyReader } from './sky-reader.ts';
import { isSkyh5, readSkyh5 } from './skyh5/read.ts';
import { decodeText } from './text/decode.ts';
import { hasHeader } from './text/table.ts';

const READERS: SkyReader[] = [
  { format: 'skyh5', recognises: isSkyh5, read: readSkyh5 },
  {
    format: 'pyuvsim-catalogue',
    recognises: (_, text) => hasHeader(text, TEXT_CATALOGUE),
    read: readTextCatalogue,
  },
];

export function skyReaderFor(probe: FileProbe): SkyReader | undefined {
  const text = decodeText(probe.head) ?? '';
  return probe.isFolder ? undefined : READERS.find((reader) => reader.recognises(probe, text));
}

function readerOf(file: string): SkyReader['read'] {
  const probe = probeFile(file);
  const reader = skyReaderFor(probe);
  if (reader) return reader.read;
  // The reader of tables says best what is wrong with a header.
  if (!probe.isFolder && decodeText(probe.head) !== undefined) return readTextCatalogue;
  const formats = READERS.map(({ format }) => format).join(', ');
  throw new InputError(`expected a sky model (${formats}), found something else.`, { file });
}

/** Streams the components of a sky model, whose format is told by its content. */
export function* readComponents(
  file: string,
  warn: Warn = () => undefined,
  options: SkyOptions = {},
): Generator<Component> {
  let isEmpty = true;
  for (const component of readerOf(file)(file, { ...options, warn })) {
    isEmpty = false;
    yield component;
  }
  if (isEmpty) throw new InputError('expected sources, found none.', { file });
}

export function readSky(file: string, warn?: Warn, options?: SkyOptions): SkyModel {
  return collectSky(readComponents(file, warn, options));
}
