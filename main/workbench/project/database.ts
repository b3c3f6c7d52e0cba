import { existsSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError, messageOf } from '../../science/errors.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

export type { Database };

const BUSY_TIMEOUT_MS = 10_000;

const DAMAGED = 'Restore it from a copy, or make a new project; your data files are not affected.';

const SQLITE_CAUSES: Record<string, string> = {
  SQLITE_NOTADB: `expected a Fringeworks project, found a file that is not a database. ${DAMAGED}`,
  SQLITE_CORRUPT: `the project's database is damaged. ${DAMAGED}`,
  SQLITE_CANTOPEN: 'it cannot be opened. Check that you may read and write the folder.',
  SQLITE_READONLY: 'the project is read-only. Copy it to a folder that you may write to.',
  SQLITE_FULL: 'the disk is full. Free some space.',
  SQLITE_IOERR: 'the disk failed to read or write it. Check that the disk is present and not full.',
  SQLITE_BUSY: 'another program has locked the project. Close that program and try again.',
};

/** Rewords a failure of SQLite for the user. Other errors are returned as they are. */
export function explainDatabaseError(error: unknown, file: string): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return error;
  const cause = SQLITE_CAUSES[error.code.split('_').slice(0, 2).join('_')];
  return new InputError(cause ?? `${messageOf(error)}. ${DAMAGED}`, { file });
}

const numberOf = (database: Database, pragma: string): number =>
  database.pragma(pragma, { simple: true }) as number;

/** The schema's version; 0 for a database with nothing in it yet. */
function checkedVersion(database: Database, file: string): number {
  const { version, isOurs, isBlank } = database.transaction(() => ({
    version: numberOf(database, 'user_version'),
    isOurs: numberOf(database, 'application_id') === APPLICATION_ID,
    isBlank: !database.prepare('SELECT 1 FROM sqlite_schema').get(),
  }))();
  if (version > MIGRATIONS.length && isOurs) {
    const versions = `its format is version ${version}, and this one reads up to ${MIGRATIONS.length}`;
    const cause = `a newer Fringeworks made this project (${versions}). Update Fringeworks to open it.`;
    throw new InputError(cause, { file });
  }
  if (isOurs || (isBlank && version === 0)) return version;
  throw new InputError("expected a Fringeworks project, found another program's database.", {
    file,
  });
}

/** Closing a writable connection would fold a leftover log into a file that we may have to refuse. */
function checkWithoutWriting(file: string): void {
  if (!existsSync(file) || !existsSync(`${file}-wal`)) return;
  const database = new Sqlite(file, { readonly: true, timeout: BUSY_TIMEOUT_MS });
  try {
    checkedVersion(database, file);
  } finally {
    database.close();
  }
}

/** SQLite does not wait for its lock on this one change, which two new processes can both want. */
function useWriteAheadLog(database: Database): void {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      database.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      const isBusy = error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY';
      if (!isBusy || Date.now() > deadline) throw error;
    }
  }
}

function migrate(database: Database, file: string): void {
  database
    .transaction(() => {
      // Read again under the lock: another process may have got there first.
      for (const step of MIGRATIONS.slice(checkedVersion(database, file))) database.exec(step);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${MIGRATIONS.length}`);
    })
    .immediate();
}

/** Opens or creates a project's database, and brings it up to date in one transaction. */
export function openDatabase(file: string): Database {
  let database: Database | undefined;
  try {
    checkWithoutWriting(file);
    database = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS });
    const version = checkedVersion(database, file);
    if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') {
      throw new InputError(SQLITE_CAUSES.SQLITE_CORRUPT, { file });
    }
    useWriteAheadLog(database);
    database.pragma('foreign_keys = ON');
    if (version < MIGRATIONS.length) migrate(database, file);
    return database;
  } catch (error) {
    database?.close();
    throw explainDatabaseError(error, file);
  }
}
