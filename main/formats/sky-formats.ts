import { InputError, type Warn } from '../science/errors.ts';
import { collectSky, type Component } from '../science/sky/component.ts';
import type { SkyModel } from '../science/sky/sky-model.ts';
import { csvReader } from './catalogue-table/csv.ts';
import { fhdCatalogueReader } from './fhd/catalogue.ts';
import { type FileProbe, probeFile } from './files/access.ts';
import { oskarReader } from './oskar/sky.ts';
import { isTextCatalogue, readTextCatalogue } from './pyuvsim/catalogue.ts';
import { anyFitsTable, FITS_READERS } from './sky-fits.ts';
import type { SkyOptions, SkyReader } from './sky-reader.ts';
import { isSkyh5, readSkyh5 } from './skyh5/read.ts';
import { decodeText } from './text/decode.ts';
import { votableReader } from './votable/read.ts';
import { wodenTextReader } from './woden/text.ts';
import { wodenYamlReader } from './woden/yaml.ts';
import { wscleanReader } from './wsclean/list.ts';

const READERS: SkyReader[] = [
  { format: 'skyh5', recognises: isSkyh5, read: readSkyh5 },
  ...FITS_READERS,
  fhdCatalogueReader,
  votableReader,
  wodenTextReader,
  wodenYamlReader,
  wscleanReader,
  {
    format: 'pyuvsim-catalogue',
    recognises: (_, text) => isTextCatalogue(text),
    read: (path, context) =>
      context.frame || Object.keys(context.columns ?? {}).length > 0
        ? csvReader.read(path, context)
        : readTextCatalogue(path, context),
  },
  oskarReader,
  csvReader,
];

export function skyReaderFor(probe: FileProbe): SkyReader | undefined {
  const text = decodeText(probe.head) ?? '';
  return probe.isFolder ? undefined : READERS.find((reader) => reader.recognises(probe, text));
}

function readerOf(file: string): SkyReader {
  const probe = probeFile(file);
  const reader = skyReaderFor(probe);
  if (reader) return reader;
  // The options may name a table's columns. If not, its reader says best what is missing.
  if (anyFitsTable.recognises(probe, '')) return anyFitsTable;
  if (!probe.isFolder && decodeText(probe.head) !== undefined) return csvReader;
  const formats = READERS.map(({ format }) => format).join(', ');
  throw new InputError(`expected a sky model (${formats}), found something else.`, { file });
}

const isNegativeLogarithm = ({
  stokes,
  form = 'logarithmic',
  spectralIndex,
  terms,
}: Component): boolean =>
  stokes[0] < 0 &&
  form === 'logarithmic' &&
  (Math.abs(spectralIndex) > 0 || Boolean(terms?.length));

/** Streams the components of a sky model, whose format is told by its content. */
export function* readComponents(
  file: string,
  warn: Warn = () => undefined,
  options: SkyOptions = {},
): Generator<Component> {
  let isEmpty = true;
  let hasWarned = false;
  for (const component of readerOf(file).read(file, { ...options, warn })) {
    isEmpty = false;
    if (!hasWarned && isNegativeLogarithm(component)) {
      hasWarned = true;
      warn(
        `${file}: "${component.name}" has a negative flux in a logarithmic spectrum. For it and any ` +
          'like it, the spectrum scales the size of the flux, which stays negative at every frequency.',
      );
    }
    yield component;
  }
  if (isEmpty) throw new InputError('expected sources, found none.', { file });
}

export function readSky(file: string, warn?: Warn, options?: SkyOptions): SkyModel {
  return collectSky(readComponents(file, warn, options));
}
