import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { isProcessAlive } from '../../formats/files/staging.ts';
import { InputError } from '../../science/errors.ts';
import { VERSION } from '../../tasks/framework/version.ts';
import type {
  GivenParameters,
  LogLine,
  Progress,
  Run,
  RunRequest,
  RunState,
} from '../api/types.ts';
import type { Database } from './database.ts';
import { portablePath } from './folder.ts';

/** A run as it is kept. Paths among its parameters are relative where they are in the project. */
export interface RunRecord extends Omit<Run, 'command' | 'canCancel'> {
  overwrite: boolean;
}

interface RunFile {
  path: string;
  sizeBytes?: number;
  fingerprint?: string;
}

export interface RunFiles {
  inputs: RunFile[];
  outputs: RunFile[];
}

export interface RunEnding extends RunFiles {
  state: RunState;
  result?: object;
  error?: string;
}

interface RunRow {
  id: number;
  task: string;
  parameters: string;
  overwrite: number;
  version: string;
  state: RunState;
  started_at: string;
  ended_at: string | null;
  error: string | null;
  host: string;
  process_id: number;
  seen_at: string;
  progress: string | null;
}

/** Silence this long tells of a death on another machine, or one whose process id is in use again. */
const LONGEST_SILENCE_MS = 60_000;

const INTERRUPTED = 'Fringeworks was stopped before this run ended. Run it again.';

const now = (): string => new Date().toISOString();

function isAbandoned({ host, process_id, seen_at }: RunRow): boolean {
  if (host === hostname() && !isProcessAlive(process_id)) return true;
  return Date.now() - Date.parse(seen_at) > LONGEST_SILENCE_MS;
}

/** Every run that a project has seen. */
export class RunRecords {
  readonly #database: Database;
  readonly #folder: string;

  constructor(database: Database, folder: string) {
    this.#database = database;
    this.#folder = folder;
  }

  #setFiles(id: number, { inputs, outputs }: RunFiles): void {
    this.#database.prepare('DELETE FROM run_files WHERE run_id = ?').run(id);
    const insert = this.#database.prepare('INSERT INTO run_files VALUES (?, ?, ?, ?, ?, ?)');
    for (const [role, files] of Object.entries({ input: inputs, output: outputs })) {
      files.forEach(({ path, sizeBytes = null, fingerprint = null }, position) =>
        insert.run(id, role, position, portablePath(this.#folder, path), sizeBytes, fingerprint),
      );
    }
  }

  #paths(id: number, role: 'input' | 'output'): string[] {
    const sql = 'SELECT path FROM run_files WHERE run_id = ? AND role = ? ORDER BY position';
    const paths = this.#database.prepare<[number, string], string>(sql).pluck().all(id, role);
    return paths.map((path) => resolve(this.#folder, path));
  }

  #recordOf(row: RunRow): RunRecord {
    return {
      id: row.id,
      task: row.task,
      parameters: JSON.parse(row.parameters) as GivenParameters,
      overwrite: row.overwrite !== 0,
      state: row.state,
      progress: JSON.parse(row.progress ?? 'null') as Progress | null,
      version: row.version,
      startedAt: row.started_at,
      endedAt: row.ended_at,
      error: row.error,
      inputs: this.#paths(row.id, 'input'),
      outputs: this.#paths(row.id, 'output'),
    };
  }

  /** @param planned the outputs say where to look for leftovers, should this process be killed */
  begin({ task, parameters, overwrite = false }: RunRequest, planned: RunFiles): number {
    const insert = this.#database.prepare(
      `INSERT INTO runs (task, parameters, overwrite, version, state, started_at, seen_at, host, process_id)
       VALUES (?, ?, ?, ?, 'running', ?, ?, ?, ?)`,
    );
    const add = this.#database.transaction(() => {
      const request = [task, JSON.stringify(parameters), Number(overwrite), VERSION];
      const { lastInsertRowid } = insert.run(...request, now(), now(), hostname(), process.pid);
      this.#setFiles(Number(lastInsertRowid), planned);
      return Number(lastInsertRowid);
    });
    return add.immediate();
  }

  /** Shows that the run lives. It also revives one that was taken for dead while the machine slept. */
  renew(id: number, progress: Progress | null): void {
    this.#database
      .prepare(
        `UPDATE runs SET state = 'running', ended_at = NULL, error = NULL, seen_at = ?, progress = ?
         WHERE id = ?`,
      )
      .run(now(), progress && JSON.stringify(progress), id);
  }

  addToLog(id: number, level: LogLine['level'], message: string): void {
    const sql = 'INSERT INTO run_log (run_id, time, level, message) VALUES (?, ?, ?, ?)';
    this.#database.prepare(sql).run(id, now(), level, message);
  }

  end(id: number, ending: RunEnding): void {
    const { state, result, error = null } = ending;
    const update = this.#database.prepare(
      'UPDATE runs SET state = ?, ended_at = ?, result = ?, error = ?, progress = NULL WHERE id = ?',
    );
    const finish = this.#database.transaction(() => {
      update.run(state, now(), result ? JSON.stringify(result) : null, error, id);
      this.#setFiles(id, ending);
      if (error) this.addToLog(id, 'error', error);
    });
    finish.immediate();
  }

  /** Adds a run that has ended already, together with whatever `complete` writes of it. */
  enterEnded(
    request: RunRequest,
    { startedAt, endedAt = startedAt }: { startedAt: string; endedAt?: string },
    ending: RunEnding,
    complete: (id: number) => void,
  ): void {
    const date = this.#database.prepare(
      'UPDATE runs SET started_at = ?, ended_at = ? WHERE id = ?',
    );
    const enter = this.#database.transaction(() => {
      const id = this.begin(request, { inputs: [], outputs: [] });
      complete(id);
      this.end(id, ending);
      date.run(startedAt, endedAt, id);
    });
    enter.immediate();
  }

  /** Each run's start followed by its parameters, which tell it from any other. */
  startsAndParameters(): Set<string> {
    const sql = 'SELECT started_at || parameters FROM runs';
    return new Set(this.#database.prepare<[], string>(sql).pluck().all());
  }

  /** Marks the runs whose process has died, and returns them with the outputs they had planned. */
  interruptAbandoned(): RunRecord[] {
    const select = this.#database.prepare<[], RunRow>("SELECT * FROM runs WHERE state = 'running'");
    if (!select.all().some(isAbandoned)) return [];
    const interrupt = this.#database.transaction(() => {
      const records = select
        .all()
        .filter(isAbandoned)
        .map((row) => this.#recordOf(row));
      for (const { id, inputs } of records) {
        const files = { inputs: inputs.map((path) => ({ path })), outputs: [] };
        this.end(id, { state: 'interrupted', error: INTERRUPTED, ...files });
      }
      return records;
    });
    return interrupt.immediate();
  }

  /** Newest first. */
  list(): RunRecord[] {
    const rows = this.#database.prepare<[], RunRow>('SELECT * FROM runs ORDER BY id DESC').all();
    return rows.map((row) => this.#recordOf(row));
  }

  get(id: number): RunRecord & { result: object | null; log: LogLine[] } {
    const database = this.#database;
    const row = database
      .prepare<[number], RunRow & { result: string | null }>('SELECT * FROM runs WHERE id = ?')
      .get(id);
    if (!row) throw new InputError(`The project has no run ${id}.`);
    const sql = 'SELECT time, level, message FROM run_log WHERE run_id = ? ORDER BY id';
    const log = database.prepare<[number], LogLine>(sql).all(id);
    return {
      ...this.#recordOf(row),
      result: JSON.parse(row.result ?? 'null') as object | null,
      log,
    };
  }
}
