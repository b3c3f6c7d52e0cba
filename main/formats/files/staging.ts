import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { open, readdir } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { explainSystemError, onFile } from './access.ts';

/** An output file or folder that is written under a hidden name and renamed once whole. */
export interface StagedOutput {
  path: string;
  temporary: string;
  overwrite: boolean;
}

const HOST = hostname().replace(/[^A-Za-z0-9]/g, '');
const TEMPORARY_NAME = /^\.fringeworks-([A-Za-z0-9]*)-(\d+)-[0-9a-f]+\.partial(?:\.scratch)?$/;

/** Only these folders are datasets, which `overwrite` may replace. */
const DATASET_FOLDER_MARK = 'vartable';

export function isProcessAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what dead processes of this machine left half-written in a folder. */
export function sweepAbandonedOutputs(folder: string): void {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    const match = TEMPORARY_NAME.exec(name);
    if (match?.[1] !== HOST || isProcessAlive(Number(match[2]))) continue;
    try {
      fs.rmSync(join(folder, name), { recursive: true, force: true });
    } catch {
      // Another user's leftovers are theirs to remove.
    }
  }
}

/** The real path of something that may not exist yet. */
function canonical(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync.native(path);
  return dirname(path) === path ? path : join(canonical(dirname(path)), basename(path));
}

/** Refuses an output that would replace an input, a folder holding one, or a part of one. */
export function refuseToReplaceInputs(output: string, inputs: Iterable<string>): void {
  const target = canonical(resolve(output));
  for (const input of inputs) {
    const source = canonical(resolve(input));
    const isPartOfInput = target.startsWith(source + sep) && fs.existsSync(target);
    if (source === target || source.startsWith(target + sep) || isPartOfInput) {
      const cause = 'this is an input, and inputs are never replaced. Choose another output name.';
      throw new InputError(cause, { file: output });
    }
  }
}

function refuseToReplace({ path, overwrite }: StagedOutput): void {
  const existing = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!existing) return;
  const place = { file: path };
  if (existing.isDirectory() && !fs.existsSync(join(path, DATASET_FOLDER_MARK))) {
    throw new InputError('a folder has this name. Choose another output name.', place);
  }
  if (!existing.isDirectory() && !existing.isFile() && !existing.isSymbolicLink()) {
    throw new InputError('a device or pipe has this name. Choose another output name.', place);
  }
  if (!overwrite) {
    throw new InputError(
      'it already exists. Use --overwrite to replace it, or another name.',
      place,
    );
  }
}

export function temporaryBeside(path: string): string {
  const name = `.fringeworks-${HOST}-${process.pid}-${randomBytes(6).toString('hex')}.partial`;
  return join(dirname(path), name);
}

export function stageOutput(output: string, overwrite: boolean): StagedOutput {
  const path = resolve(output);
  const folder = dirname(path);
  const staged = { path, temporary: temporaryBeside(path), overwrite };
  onFile(path, () => {
    refuseToReplace(staged);
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    sweepAbandonedOutputs(folder);
  });
  return staged;
}

/** Waits until the disk holds a file, or a folder's files. */
export async function syncToDisk(path: string): Promise<void> {
  if (fs.statSync(path).isDirectory()) {
    for (const name of await readdir(path)) await syncToDisk(join(path, name));
    return;
  }
  const handle = await open(path, 'r+');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Gives a synced output its name. A folder in the way is moved aside before it is removed. */
export function publishOutput(staged: StagedOutput): void {
  const { path, temporary } = staged;
  onFile(path, () => {
    refuseToReplace(staged);
    const isFolder = (name: string): boolean => fs.lstatSync(name).isDirectory();
    if (!fs.existsSync(path) || !(isFolder(path) || isFolder(temporary))) {
      fs.renameSync(temporary, path);
      return;
    }
    const replaced = `${temporary}.replaced`;
    fs.renameSync(path, replaced);
    fs.renameSync(temporary, path);
    fs.rmSync(replaced, { recursive: true, force: true });
  });
}

/** A name for working on an output, which is cleared away whenever its temporary file is. */
export const scratchBeside = (temporary: string): string => `${temporary}.scratch`;

export function discardOutput({ temporary }: StagedOutput): void {
  for (const path of [temporary, scratchBeside(temporary)])
    fs.rmSync(path, { recursive: true, force: true });
}

/** Lets `write` fill a temporary path, so that `path` is either whole or as it was. */
export async function writeAtomically(
  path: string,
  overwrite: boolean,
  write: (temporary: string) => void | Promise<void>,
): Promise<void> {
  const staged = stageOutput(path, overwrite);
  try {
    await write(staged.temporary);
    await syncToDisk(staged.temporary);
    publishOutput(staged);
  } catch (error) {
    discardOutput(staged);
    throw explainSystemError(error, staged.path);
  }
}
