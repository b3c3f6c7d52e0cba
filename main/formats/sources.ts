import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../science/errors.ts';
import { onFile, probeFile, statInput } from './files/access.ts';
import type { ReaderContext, VisibilityReader } from './visibility-reader.ts';

/** What a reader of any kind of data tells its files by. */
type Recogniser = Pick<VisibilityReader, 'format' | 'recognises' | 'group'>;

/** The file, or the files, that one reader opens as one dataset. */
export interface Source<Reader> {
  reader: Reader;
  paths: string[];
}

const MOST_NAMES_SHOWN = 3;

function recognise<Reader extends Recogniser>(
  readers: Reader[],
  path: string,
): Source<Reader> | undefined {
  const probe = probeFile(path);
  const reader = readers.find((candidate) => candidate.recognises(probe));
  return reader && { reader, paths: [path] };
}

/** A night's folder also holds logs and the like, which are passed over. */
function sourcesInFolder<Reader extends Recogniser>(
  readers: Reader[],
  folder: string,
  { warn }: ReaderContext,
  noun: string,
): Source<Reader>[] {
  const names = onFile(folder, () => readdirSync(folder)).filter((name) => !name.startsWith('.'));
  const sources: Source<Reader>[] = [];
  const others: string[] = [];
  for (const name of names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))) {
    const path = join(folder, name);
    const stats = statInput(path);
    const source = stats.isFile() && stats.size === 0 ? undefined : recognise(readers, path);
    if (source) sources.push(source);
    else others.push(name);
  }
  if (sources.length > 0 && others.length > 0) {
    const more = others.length - MOST_NAMES_SHOWN;
    const list =
      others.slice(0, MOST_NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
    warn?.(`${folder}: passed over what is not ${noun}: ${list}.`);
  }
  return sources;
}

function grouped<Reader extends Recogniser>(sources: Source<Reader>[]): Source<Reader>[] {
  return sources.flatMap((source) => {
    const { reader } = source;
    if (!reader.group) return [source];
    const kin = sources.filter((other) => other.reader === reader);
    if (source !== kin[0]) return [];
    return reader.group(kin.flatMap(({ paths }) => paths)).map((paths) => ({ reader, paths }));
  });
}

/** Tells each path by its content. A folder that is no dataset itself stands for those inside it. */
export function findSources<Reader extends Recogniser>(
  readers: Reader[],
  paths: string[],
  context: ReaderContext,
  noun = 'visibilities',
): Source<Reader>[] {
  const sources = paths.flatMap((path) => {
    const own = recognise(readers, path);
    if (own) return [own];
    const isFolder = statInput(path).isDirectory();
    const inside = isFolder ? sourcesInFolder(readers, path, context, noun) : [];
    if (inside.length > 0) return inside;
    const formats = readers.map(({ format }) => format).join(', ');
    const found = isFolder ? 'none in this folder' : 'something else';
    throw new UnrecognisedError(`expected ${noun} (${formats}), found ${found}.`, {
      file: path,
    });
  });
  // Where no group is complete, a reader is still given the files, so that it can say what is missing.
  const groups = grouped(sources);
  return groups.length > 0 ? groups : sources;
}

/** No reader recognises a path, as opposed to finding fault with it. */
export class UnrecognisedError extends InputError {}

/** What an action gives, or nothing if no reader recognises its paths. */
export function ifRecognised<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof UnrecognisedError) return undefined;
    throw error;
  }
}

/** Opens each source and joins them. If any of that fails, all are closed again. */
export function openJoined<Reader extends Recogniser, Dataset extends { close(): void }>(
  sources: Source<Reader>[],
  open: (source: Source<Reader>) => Dataset,
  joinParts: (parts: Dataset[], names: string[]) => Dataset,
): { joined: Dataset; format: string; paths: string[] } {
  const parts: Dataset[] = [];
  try {
    for (const source of sources) parts.push(open(source));
    const names = sources.map(({ paths }) => basename(paths[0]));
    return {
      joined: joinParts(parts, names),
      format: [...new Set(sources.map(({ reader }) => reader.format))].join('+'),
      paths: sources.flatMap(({ paths }) => paths),
    };
  } catch (error) {
    for (const part of parts) part.close();
    throw error;
  }
}
