import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { AipsStream } from './aips-stream.ts';
import { type ColumnDescription, type Keywords, typeOfCode } from './column.ts';
import { readKeywords, readScalar } from './keywords.ts';
import type { TableFolder } from './table-file.ts';

/** A storage manager, with all that it needs to find its columns. */
export interface Manager {
  kind: string;
  /** Its main file. Its others add a suffix to this name. */
  fileName: string;
  /** What it wrote into table.dat. */
  notes: AipsStream;
  columns: ColumnDescription[];
  folder: TableFolder;
  rowCount: number;
  bigEndian: boolean;
  /** The table's private keywords, which define its hypercolumns. */
  definitions: Keywords;
}

export interface PlainDescription {
  rowCount: number;
  keywords: Keywords;
  managers: Manager[];
}

const DIRECT_OPTION = 1;
/** Where the lock file's list of waiting processes ends. */
const LOCK_STATE_OFFSET = 260;

function readColumn(stream: AipsStream, file: string): ColumnDescription {
  stream.uint32();
  const isArray = stream.string().startsWith('Array');
  stream.uint32();
  // After the name come a comment and the default manager's kind and group.
  const [name] = stream.list(4, () => stream.string());
  const [code, options] = [stream.int32(), stream.int32()];
  const type = typeOfCode(code);
  if (!type) throw stream.fault(`expected the type of column ${name}, found code ${code}.`);
  stream.int32();
  if (isArray) stream.shape();
  const longestString = stream.uint32();
  const keywords = readKeywords(stream);
  stream.uint32();
  if (isArray) stream.boolean();
  else if (type !== 'record') readScalar(stream, type);
  const isDirect = !isArray || (options & DIRECT_OPTION) !== 0;
  const place = { file, part: `column ${name}` };
  return { name, type, keywords, shape: isArray ? undefined : [], isDirect, longestString, place };
}

/** Rows added since table.dat was last written are counted only in table.lock. */
function rowCountInLock(folder: TableFolder): number | undefined {
  if (!existsSync(join(folder.path, 'table.lock'))) return undefined;
  const file = folder.file('table.lock');
  if (file.size < LOCK_STATE_OFFSET + 4) return undefined;
  const length = file.bytes(LOCK_STATE_OFFSET, 4).readUInt32BE();
  if (length === 0) return undefined;
  const stream = new AipsStream(file.bytes(LOCK_STATE_OFFSET + 4, length), file.place);
  return stream.object('sync', (version) => stream.count(version > 1));
}

/** Gives the number of the column's manager, and sets the shape that all its cells share. */
function readBinding(stream: AipsStream, column: ColumnDescription): number {
  if (stream.uint32() === 1) column.keywords = readKeywords(stream);
  stream.string();
  stream.uint32();
  const managerNumber = stream.uint32();
  if (!column.shape && stream.boolean()) column.shape = stream.shape();
  if ((column.isDirect && !column.shape) || column.shape?.some((length) => length < 0)) {
    throw stream.fault(`expected a shape for column ${column.name}, found none.`);
  }
  return managerNumber;
}

function refuseContainer({ path }: TableFolder): void {
  if (!['table.mf', 'table.mfh5'].some((name) => existsSync(join(path, name)))) return;
  throw new InputError(
    'expected a file for each storage manager, found them packed into one MultiFile. ' +
      'Copy the table with the storage option "sepfile".',
    { file: path },
  );
}

/** Reads the rest of table.dat, for a table that holds its own rows. */
export function readPlainDescription(
  stream: AipsStream,
  folder: TableFolder,
  bigEndian: boolean,
): PlainDescription {
  refuseContainer(folder);
  const { keywords, definitions, columns } = stream.object('TableDesc', (version) => {
    stream.list(3, () => stream.string());
    return {
      keywords: readKeywords(stream),
      definitions: version > 1 ? readKeywords(stream) : (new Map() as Keywords),
      columns: stream.list(stream.uint32(), () => readColumn(stream, folder.path)),
    };
  });
  const version = -stream.int32();
  if (version < 2) throw stream.fault('expected a list of storage managers, found other bytes.');
  const writtenRowCount = stream.count(version > 2);
  const rowCount = rowCountInLock(folder) ?? writtenRowCount;
  stream.skip(version > 2 ? 12 : 4);
  const listed = stream.list(stream.uint32(), () => [stream.string(), stream.uint32()] as const);
  const bindings = columns.map((column) => readBinding(stream, column));
  const { place } = folder.file('table.dat');
  const managers = listed.map(([kind, number]) => ({
    kind,
    fileName: `table.f${number}`,
    notes: new AipsStream(stream.take(stream.uint32()), place),
    columns: columns.filter((_, index) => bindings[index] === number),
    folder,
    rowCount,
    bigEndian,
    definitions,
  }));
  return { rowCount, keywords, managers };
}
