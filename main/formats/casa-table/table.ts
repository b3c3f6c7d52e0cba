import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { AIPS_MAGIC, AipsStream } from './aips-stream.ts';
import { aipsIoManager } from './aipsio-manager.ts';
import {
  type Cells,
  type Column,
  type ColumnDescription,
  type Keywords,
  requireShape,
} from './column.ts';
import { concatenatedTable, referenceTable } from './derived-tables.ts';
import { type Manager, type PlainDescription, readPlainDescription } from './description.ts';
import { incrementalManager } from './incremental-manager.ts';
import { standardManager } from './standard-manager.ts';
import { TableFolder } from './table-file.ts';
import { tiledManager } from './tiled-manager.ts';

/** A table of the casacore table data system (casacore note 260), open for reading. */
export interface Table {
  path: string;
  rowCount: number;
  keywords: Keywords;
  has(column: string): boolean;
  columnKeywords(name: string): Keywords;
  /** A column's files are first opened, and checked, here. */
  column(name: string): Column;
  /** The table that a keyword names, if it is there. The caller closes it. */
  subtable(name: string): Table | undefined;
  close(): void;
}

/** The column may be sound, but is kept in a way that only its own plug-in can read. */
export class UnknownManagerError extends InputError {}

type OpenManager = (column: ColumnDescription) => Cells;

const MANAGERS = new Map<string, (manager: Manager) => OpenManager>([
  ['StandardStMan', standardManager],
  ['IncrementalStMan', incrementalManager],
  ['StManAipsIO', aipsIoManager],
  ['TiledColumnStMan', tiledManager],
  ['TiledShapeStMan', tiledManager],
  ['TiledCellStMan', tiledManager],
  ['TiledDataStMan', tiledManager],
]);

export function isTable(path: string): boolean {
  return existsSync(join(path, 'table.dat'));
}

/** `././name` lies inside the table that names it, and `./name` beside it. */
function resolveName(path: string, name: string): string {
  if (name.startsWith('././')) return join(path, name);
  if (isAbsolute(name)) return name;
  // `/inner/.` is the table that holds this one as `inner`.
  return join(dirname(resolve(path)), name.endsWith('/.') ? '.' : name);
}

function openManager(manager: Manager, { place }: ColumnDescription): OpenManager {
  const open = MANAGERS.get(manager.kind);
  if (open) return open(manager);
  const remedy = manager.kind.startsWith('Dysco')
    ? 'Decompress it first: DP3 msin=in.ms msout=out.ms steps=[]'
    : "Copy the set with CASA's split, or with DP3, to store it plainly.";
  throw new UnknownManagerError(
    `it is stored by ${manager.kind}, which Fringeworks cannot read. ${remedy}`,
    place,
  );
}

function plainTable(
  folder: TableFolder,
  { rowCount, keywords, managers }: PlainDescription,
): Table {
  const { path } = folder;
  const opened = new Map<Manager, OpenManager>();
  const columns = new Map<string, Column>();
  const stored = new Map(
    managers.flatMap((manager) =>
      manager.columns.map((column) => [column.name, { manager, column }]),
    ),
  );

  function openColumn(name: string): Column {
    const found = stored.get(name);
    if (!found)
      throw new InputError(`expected a column called ${name}, found none.`, { file: path });
    const { manager, column } = found;
    const open = opened.get(manager) ?? openManager(manager, column);
    opened.set(manager, open);
    const cells = open(column);
    const read: Cells['read'] = (run, target) => {
      if (column.shape) requireShape(column.place, run.row, column.shape, run.shape);
      cells.read(run, target);
    };
    return { ...column, ...cells, read };
  }

  return {
    path,
    rowCount,
    keywords,
    has: (name) => stored.has(name),
    columnKeywords: (name) => stored.get(name)?.column.keywords ?? (new Map() as Keywords),
    column(name) {
      const column = columns.get(name) ?? openColumn(name);
      columns.set(name, column);
      return column;
    },
    subtable(name) {
      const storedName = keywords.get(name);
      // A set that was moved can still name the place where it was made.
      const candidates = [
        typeof storedName === 'string' ? resolveName(path, storedName) : [],
        join(path, name),
      ];
      const found = candidates.flat().find(isTable);
      return found === undefined ? undefined : openTable(found);
    },
    close: () => folder.close(),
  };
}

function readReference(stream: AipsStream, path: string, open: (name: string) => Table): Table {
  return stream.object('RefTable', (version) => {
    const root = open(stream.string());
    const names = stream.object('SimpleOrderedMap', () => {
      stream.string();
      const count = stream.uint32();
      stream.uint32();
      return new Map(stream.list(count, () => [stream.string(), stream.string()]));
    });
    if (version > 1) stream.skipObject('Array');
    stream.count(version > 2);
    stream.boolean();
    const rows = stream.numbers(version > 2 ? 'int64' : 'uint32', stream.count(version > 2));
    return referenceTable(path, root, rows, names);
  });
}

function readConcatenation(stream: AipsStream, path: string, open: (name: string) => Table): Table {
  const names = (): string[] => stream.list(stream.uint32(), () => stream.string());
  return stream.object('ConcatTable', () => {
    const parts = names().map(open);
    if (parts.length === 0) throw stream.fault('expected tables to join, found none.');
    return concatenatedTable(path, parts, stream.object('Block', names));
  });
}

function readTable(folder: TableFolder, referrers: string[]): Table {
  const { path } = folder;
  const file = folder.file('table.dat');
  if (file.bytes(0, 4).readUInt32BE() !== AIPS_MAGIC) {
    throw new InputError(
      'expected the description of a casacore table, found something else.',
      file.place,
    );
  }
  const stream = new AipsStream(file.bytes(0, file.size), file.place);
  const openNamed = (name: string): Table => {
    const named = resolveName(path, name);
    const chain = [...referrers, resolve(path)];
    if (chain.includes(resolve(named))) throw stream.fault('it refers to itself.');
    if (isTable(named)) return openTable(named, chain);
    const cause = `it holds no rows of its own and refers to ${named}, which is missing. Put that back, or make a deep copy where both exist.`;
    throw new InputError(cause, { file: path });
  };
  return stream.object('Table', (version) => {
    stream.count(version > 2);
    const bigEndian = stream.uint32() === 0;
    const kind = stream.string();
    if (kind === 'RefTable') return readReference(stream, path, openNamed);
    if (kind === 'ConcatTable') return readConcatenation(stream, path, openNamed);
    return plainTable(folder, readPlainDescription(stream, folder, bigEndian));
  });
}

/** Reads the description. No file stays open until a column is asked for. */
export function openTable(path: string, referrers: string[] = []): Table {
  const folder = new TableFolder(path);
  try {
    return readTable(folder, referrers);
  } finally {
    folder.close();
  }
}
