import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../../science/errors.ts';
import type { FileSummary, Finding, ProjectFile } from '../api/types.ts';
import type { Database } from './database.ts';
import { identify, measure } from './fingerprint.ts';
import { isInside, relativePath } from './folder.ts';
import type { Survey } from './survey.worker.ts';

interface FileRow {
  id: number;
  name: string;
  summary: string | null;
  remarks: string;
  findings: string;
  run_id: number | null;
  added_at: string;
}

interface PathRow {
  file_id: number;
  position: number;
  relative_path: string;
  absolute_path: string | null;
  size_bytes: number;
  modified_ms: number;
  fingerprint: string;
}

interface Sighting {
  path: string;
  state: ProjectFile['state'];
}

function defaultName([first, ...others]: string[]): string {
  return others.length > 0 ? `${basename(first)} and ${others.length} more` : basename(first);
}

/** The files that a project points to. They stay where they are, and are never written. */
export class LinkedFiles {
  readonly #database: Database;
  readonly #folder: string;

  constructor(database: Database, folder: string) {
    this.#database = database;
    this.#folder = folder;
  }

  #pathRows(id: number): PathRow[] {
    const sql = 'SELECT * FROM file_paths WHERE file_id = ? ORDER BY position';
    return this.#database.prepare<[number], PathRow>(sql).all(id);
  }

  #spellings(path: string): [relative: string, absolute: string | null] {
    return [relativePath(this.#folder, path), isInside(this.#folder, path) ? null : path];
  }

  /** A file outside the project has either stayed where it was or moved with the project. */
  #candidates({ relative_path, absolute_path }: PathRow): string[] {
    const beside = resolve(this.#folder, relative_path);
    return absolute_path && absolute_path !== beside ? [absolute_path, beside] : [beside];
  }

  /** Reads the content only if the time of change differs, as it does after a copy. */
  async #isUnchanged(row: PathRow, path: string): Promise<boolean> {
    const { sizeBytes, modifiedMs } = await measure(path);
    if (sizeBytes !== row.size_bytes) return false;
    const [relative, absolute] = this.#spellings(path);
    const hasMoved = relative !== row.relative_path || absolute !== row.absolute_path;
    if (modifiedMs === row.modified_ms && !hasMoved) return true;
    if ((await identify(path)).fingerprint !== row.fingerprint) return false;
    this.#database
      .prepare(
        `UPDATE file_paths SET relative_path = ?, absolute_path = ?, modified_ms = ?
         WHERE file_id = ? AND position = ? AND relative_path = ? AND fingerprint = ?`,
      )
      .run(
        relative,
        absolute,
        modifiedMs,
        row.file_id,
        row.position,
        row.relative_path,
        row.fingerprint,
      );
    return true;
  }

  async #find(row: PathRow): Promise<Sighting> {
    const candidates = this.#candidates(row);
    let changed: string | undefined;
    for (const path of candidates) {
      const isUnchanged = await this.#isUnchanged(row, path).catch(() => undefined);
      if (isUnchanged) return { path, state: 'ready' };
      if (isUnchanged === false) changed ??= path;
    }
    return changed
      ? { path: changed, state: 'changed' }
      : { path: candidates[0], state: 'missing' };
  }

  async #describe(row: FileRow): Promise<ProjectFile> {
    const parts = this.#pathRows(row.id);
    const sightings = await Promise.all(parts.map((part) => this.#find(part)));
    const states = sightings.map(({ state }) => state);
    return {
      id: row.id,
      name: row.name,
      paths: sightings.map(({ path }) => path),
      sizeBytes: parts.reduce((sum, part) => sum + part.size_bytes, 0),
      state: (['missing', 'changed'] as const).find((state) => states.includes(state)) ?? 'ready',
      summary: JSON.parse(row.summary ?? 'null') as FileSummary | null,
      remarks: JSON.parse(row.remarks) as string[],
      findings: JSON.parse(row.findings) as Finding[],
      runId: row.run_id,
      addedAt: row.added_at,
    };
  }

  list(): Promise<ProjectFile[]> {
    const rows = this.#database.prepare<[], FileRow>('SELECT * FROM files ORDER BY id').all();
    return Promise.all(rows.map((row) => this.#describe(row)));
  }

  async get(id: number): Promise<ProjectFile> {
    const row = this.#database
      .prepare<[number], FileRow>('SELECT * FROM files WHERE id = ?')
      .get(id);
    if (!row) throw new InputError(`The project has no file ${id}. It may have been removed.`);
    return this.#describe(row);
  }

  #idOf(paths: string[]): number | undefined {
    const sql = `SELECT file_id FROM file_paths WHERE position = 0
                 AND (relative_path = ? OR absolute_path = ?)`;
    const ids = this.#database
      .prepare<[string, string], number>(sql)
      .pluck()
      .all(relativePath(this.#folder, paths[0]), paths[0]);
    return ids.find((id) => {
      const known = this.#pathRows(id).map((row) => this.#candidates(row).find(existsSync));
      return known.length === paths.length && known.every((path, index) => path === paths[index]);
    });
  }

  /** Points an entry at other paths, or accepts new content. Its id and name stay. */
  relink(id: number, { summary, remarks, findings, parts }: Survey): void {
    const database = this.#database;
    const insert = database.prepare('INSERT INTO file_paths VALUES (?, ?, ?, ?, ?, ?, ?)');
    const update = database.transaction(() => {
      database
        .prepare('UPDATE files SET summary = ?, remarks = ?, findings = ? WHERE id = ?')
        .run(
          summary && JSON.stringify(summary),
          JSON.stringify(remarks),
          JSON.stringify(findings),
          id,
        );
      database.prepare('DELETE FROM file_paths WHERE file_id = ?').run(id);
      parts.forEach(({ path, sizeBytes, modifiedMs, fingerprint }, position) =>
        insert.run(id, position, ...this.#spellings(path), sizeBytes, modifiedMs, fingerprint),
      );
    });
    update.immediate();
  }

  /** Returns the id of the entry, which is the one that has these paths already if there is one. */
  link(survey: Survey, { name, runId }: { name?: string; runId?: number } = {}): number {
    const database = this.#database;
    const paths = survey.parts.map(({ path }) => path);
    const insert = database.prepare('INSERT INTO files (name, added_at) VALUES (?, ?)');
    const add = database.transaction(() => {
      const id =
        this.#idOf(paths) ??
        Number(insert.run(name ?? defaultName(paths), new Date().toISOString()).lastInsertRowid);
      this.relink(id, survey);
      if (runId) database.prepare('UPDATE files SET run_id = ? WHERE id = ?').run(runId, id);
      return id;
    });
    return add.immediate();
  }

  remove(id: number): void {
    this.#database.prepare('DELETE FROM files WHERE id = ?').run(id);
  }
}
