import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { onFile } from '../../formats/files/access.ts';
import {
  discardOutput,
  publishOutput,
  refuseToReplaceInputs,
  type StagedOutput,
  sweepAbandonedOutputs,
  syncToDisk,
  temporaryBeside,
} from '../../formats/files/staging.ts';
import { glanceAt, hashOf } from '../../formats/pipeline/file-state.ts';
import { pathFrom } from '../../formats/pipeline/pattern.ts';
import {
  allRecords,
  type FileState,
  madeBy,
  type StepRecord,
} from '../../formats/pipeline/step-record.ts';
import { InputError, UsageError } from '../../science/errors.ts';
import type { StepOrder } from '../../tasks/pipelines/step-workers.ts';
import { removeWhenAbandoned } from '../jobs/janitor.ts';

const fsync = promisify(fs.fsync);
const sweptFolders = new Set<string>();
let madeByAnyStep: Map<string, string[]> | undefined;

/** A step may have been renamed, or have taken over another's output. */
function hashesByAnyStep(stateFolder: string, path: string): string[] {
  if (!madeByAnyStep) {
    madeByAnyStep = new Map();
    for (const made of allRecords(stateFolder).flatMap(madeBy)) {
      madeByAnyStep.set(made.path, [...(madeByAnyStep.get(made.path) ?? []), made.hash]);
    }
  }
  return madeByAnyStep.get(path) ?? [];
}

/** Takes one turn of the event loop for a file, since the next step leaves few. */
async function sync(path: string): Promise<void> {
  if (fs.statSync(path).isDirectory()) return syncToDisk(path);
  const descriptor = fs.openSync(path, 'r+');
  await fsync(descriptor).finally(() => fs.closeSync(descriptor));
}

/** What one step writes. It replaces only what the pipeline made. Paths start from the current folder. */
export class StepOutputs {
  readonly #order: StepOrder;
  readonly #record: StepRecord;
  readonly #checkpoint: () => void;
  readonly #staged = new Map<string, StagedOutput>();
  readonly #dismissals: (() => void)[] = [];

  constructor(order: StepOrder, record: StepRecord, checkpoint: () => void) {
    this.#order = order;
    this.#record = record;
    this.#checkpoint = checkpoint;
  }

  /** The contents that the pipeline has given a file that is in the way, if one is. */
  #ownHashes(path: string): string[] | undefined {
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) return undefined;
    const { earlier, inputs } = this.#record;
    refuseToReplaceInputs(
      path,
      inputs.map((input) => input.path),
    );
    const own = earlier.flatMap((made) => (made.path === path ? made.hash : []));
    const hashes = own.length > 0 ? own : hashesByAnyStep(this.#order.stateFolder, path);
    if (hashes.length > 0 || this.#order.overwrite) return hashes;
    const cause =
      'it exists, and this pipeline did not make it. Move it, choose another name, or use --overwrite.';
    throw new InputError(cause, { file: path });
  }

  stage(output: string): string {
    const path = pathFrom(process.cwd(), output);
    if (this.#staged.has(path))
      throw new UsageError('two outputs have this name. Give each its own.', { file: path });
    const temporary = temporaryBeside(resolve(path));
    onFile(path, () => {
      this.#ownHashes(path);
      const folder = dirname(temporary);
      if (sweptFolders.has(folder) && fs.existsSync(folder)) return;
      fs.mkdirSync(folder, { recursive: true });
      fs.accessSync(folder, fs.constants.W_OK);
      sweepAbandonedOutputs(folder);
      sweptFolders.add(folder);
    });
    this.#staged.set(path, { path: resolve(path), temporary, overwrite: true });
    this.#dismissals.push(removeWhenAbandoned(temporary));
    return temporary;
  }

  /** What has been written, before it has its names. */
  hashes(): StepRecord['earlier'] {
    return [...this.#staged].map(([path, { temporary }]) => ({
      path,
      hash: hashOf(temporary, this.#checkpoint),
    }));
  }

  async sync(): Promise<void> {
    await Promise.all([...this.#staged.values()].map(({ temporary }) => sync(temporary)));
  }

  /** A product that someone has altered is no longer the pipeline's to destroy. */
  #makeWay(path: string): void {
    const hashes = this.#ownHashes(path);
    if (!hashes || hashes.length === 0) return;
    const isOwn = hashes.includes(hashOf(path, this.#checkpoint));
    if (isOwn && fs.lstatSync(path).isDirectory()) fs.rmSync(path, { recursive: true });
    if (isOwn || this.#order.overwrite) return;
    const aside = join(dirname(path), `.${basename(path)}.altered-${Date.now()}`);
    fs.renameSync(path, aside);
    this.#record.warnings.push(
      `${path} had been altered since it was written, and is kept as ${aside}.`,
    );
  }

  publish(hashes: StepRecord['earlier']): FileState[] {
    for (const path of this.#staged.keys()) onFile(path, () => this.#makeWay(path));
    this.#staged.forEach(publishOutput);
    return hashes.map(({ path, hash }) => ({
      path,
      sizeBytes: 0,
      stamp: '',
      ...glanceAt(path),
      hash,
    }));
  }

  discardUnpublished(): void {
    this.#staged.forEach(discardOutput);
    for (const dismiss of this.#dismissals) dismiss();
  }
}
