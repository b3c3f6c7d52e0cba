import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onFile, statInput } from '../../formats/files/access.ts';
import { sweepAbandonedOutputs } from '../../formats/files/staging.ts';
import { InputError } from '../../science/errors.ts';
import { type Database, openDatabase } from './database.ts';
import { FlagLayers } from './flag-layers.ts';
import { DATABASE_NAME, isProjectFolder, PRODUCTS, projectFolderOf, UPLOADS } from './folder.ts';
import { LinkedFiles } from './linked-files.ts';
import { Provenance } from './provenance.ts';
import { RunRecords } from './run-records.ts';

/** A folder with `project.sqlite` and `products/`. Several processes may have it open at once. */
export class Project {
  readonly folder: string;
  readonly name: string;
  readonly files: LinkedFiles;
  readonly flagLayers: FlagLayers;
  readonly runs: RunRecords;
  readonly provenance: Provenance;
  readonly #database: Database;

  private constructor(folder: string) {
    this.folder = folder;
    this.name = basename(folder);
    this.#database = openDatabase(join(folder, DATABASE_NAME));
    this.files = new LinkedFiles(this.#database, folder);
    this.flagLayers = new FlagLayers(this.#database, folder);
    this.runs = new RunRecords(this.#database, folder);
    this.provenance = new Provenance(this.#database, folder);
    onFile(folder, () => {
      mkdirSync(join(folder, PRODUCTS), { recursive: true });
      sweepAbandonedOutputs(join(folder, UPLOADS));
    });
    this.sweepInterruptedRuns();
  }

  static open(path: string): Project {
    const folder = projectFolderOf(path);
    if (isProjectFolder(folder)) return new Project(folder);
    const found = statInput(folder).isDirectory() ? 'a folder without one' : 'a file';
    const cause = `expected a project, which is a folder holding ${DATABASE_NAME}; found ${found}.`;
    throw new InputError(`${cause} A new project needs a new or empty folder.`, { file: folder });
  }

  static openOrCreate(path: string): Project {
    const folder = projectFolderOf(path);
    if (existsSync(folder) && !statInput(folder).isDirectory()) return Project.open(folder);
    onFile(folder, () => mkdirSync(folder, { recursive: true }));
    return new Project(folder);
  }

  /** Marks the runs of dead processes and removes what they half wrote. True if there were any. */
  sweepInterruptedRuns(): boolean {
    const interrupted = this.runs.interruptAbandoned();
    for (const output of interrupted.flatMap(({ outputs }) => outputs)) {
      try {
        sweepAbandonedOutputs(dirname(output));
      } catch {
        // A folder that can no longer be read must not keep the project from opening.
      }
    }
    return interrupted.length > 0;
  }

  /** A number that changes whenever another process has written to the project. */
  foreignRevision(): number {
    return this.#database.pragma('data_version', { simple: true }) as number;
  }

  savedState(): Record<string, unknown> {
    const sql = 'SELECT key, value FROM interface_state';
    const rows = this.#database.prepare<[], { key: string; value: string }>(sql).all();
    return Object.fromEntries(rows.map(({ key, value }) => [key, JSON.parse(value)]));
  }

  saveState(key: string, value: unknown): void {
    if (value === null) {
      this.#database.prepare('DELETE FROM interface_state WHERE key = ?').run(key);
    } else {
      this.#database
        .prepare('REPLACE INTO interface_state VALUES (?, ?)')
        .run(key, JSON.stringify(value));
    }
  }

  close(): void {
    this.#database.close();
  }
}
