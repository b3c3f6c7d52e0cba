import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  discardOutput,
  type StagedOutput,
  stageOutput,
  syncToDisk,
} from '../../formats/files/staging.ts';
import { InputError } from '../../science/errors.ts';
import { freePath, safeFileName } from './folder.ts';

/** What an upload put in the project. Removing `root` removes it all. */
export interface Arrival {
  root: string;
  paths: string[];
}

/** Files and folders that a browser sends a file at a time. They stay hidden until all have come. */
export class Uploads {
  readonly #folder: string;
  readonly #open = new Map<string, StagedOutput>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  #staged(id: string): StagedOutput {
    const staged = this.#open.get(id);
    if (staged) return staged;
    throw new InputError('This upload has ended, or is for another project. Drop the files again.');
  }

  begin(): string {
    const id = randomUUID();
    const staged = stageOutput(join(this.#folder, id), false);
    mkdirSync(staged.temporary);
    this.#open.set(id, staged);
    return id;
  }

  /** @param place within the upload, such as `night.ms/ANTENNA/table.dat` */
  async receive(id: string, place: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
    const path = join(this.#staged(id).temporary, ...place.split('/').map(safeFileName));
    try {
      mkdirSync(dirname(path), { recursive: true });
      await pipeline(bytes, createWriteStream(path, { flags: 'wx' }));
    } catch (error) {
      this.discard(id);
      throw error;
    }
  }

  /** Several things go into one new folder, since some formats find their companions by name. */
  async finish(id: string): Promise<Arrival> {
    const { temporary } = this.#staged(id);
    try {
      await syncToDisk(temporary);
      const names = readdirSync(temporary).sort();
      if (names.length === 0) throw new InputError('Nothing was sent: what was dropped is empty.');
      const isAlone = names.length === 1;
      const name = isAlone ? names[0] : `${parse(names[0]).name}-and-others`;
      const root = freePath(this.#folder, name);
      renameSync(isAlone ? join(temporary, name) : temporary, root);
      return { root, paths: isAlone ? [root] : names.map((member) => join(root, member)) };
    } finally {
      this.discard(id);
    }
  }

  discard(id: string): void {
    const staged = this.#open.get(id);
    this.#open.delete(id);
    if (staged) discardOutput(staged);
  }
}
