// Samples must outlive a job that is stopped, so they go straight into the folder. Only the final
// products pass through `job.output`.

import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { z } from 'zod';
import { onFile } from '../../formats/files/access.ts';
import { refuseToReplaceInputs } from '../../formats/files/staging.ts';
import {
  findManifest,
  manifestPath,
  readJsonIfWhole,
  samplesFolder,
  summaryPath,
  type RunManifest,
} from '../../formats/samples/run.ts';
import { InputError } from '../../science/errors.ts';
import type { Job } from '../framework/task.ts';

const OUR_SAMPLE_FILES = /^((chain|dead)-\d+\.npy|[a-z]+(-\d+)?\.state\.json(\.[\d-]+)?)$/;

export interface RunFolder {
  path: string;
  manifest: RunManifest;
  isResumed: boolean;
  /** Where to write summary.json, which marks the run as finished. */
  summaryOutput: string;
  saveState(name: string, state: unknown): void;
  /** What this same run last saved, if that is intact. */
  loadState(name: string): unknown;
}

export const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex');

function writeWhole(path: string, text: string): void {
  const temporary = `${path}.${process.pid}-${threadId}`;
  onFile(path, () => {
    fs.writeFileSync(temporary, text);
    fs.renameSync(temporary, path);
  });
}

/** Asking for the manifest as an output is refused unless the job may overwrite. */
function claimFromAnotherRun(folder: string, text: string, job: Job): void {
  try {
    fs.writeFileSync(job.output(manifestPath(folder)), text);
  } catch (error) {
    if (!(error instanceof InputError && error.message.includes('--overwrite'))) throw error;
    throw new InputError(
      'it holds an unfinished fit with another model, data or settings. Repeat that command to resume it, use --overwrite to discard it, or choose another folder.',
      { file: folder },
    );
  }
}

/** Old products must not stand beside new samples. */
function clearEarlierRun(folder: string, inputs: string[]): void {
  const summary = z
    .object({ files: z.array(z.string()) })
    .safeParse(readJsonIfWhole(summaryPath(folder)));
  const samples = fs
    .readdirSync(samplesFolder(folder))
    .filter((name) => OUR_SAMPLE_FILES.test(name));
  const paths = [
    ...samples.map((name) => join(samplesFolder(folder), name)),
    ...(summary.data?.files ?? []).map((name) => join(folder, basename(name))),
    summaryPath(folder),
  ].filter((path) => fs.lstatSync(path, { throwIfNoEntry: false })?.isFile());
  for (const path of paths) refuseToReplaceInputs(path, inputs);
  for (const path of paths) onFile(path, () => fs.rmSync(path));
}

/** Takes up an unfinished run with the same fingerprint, or else begins a new one. */
export function openRunFolder(
  path: string,
  manifest: RunManifest,
  inputs: string[],
  job: Job,
): RunFolder {
  if (fs.existsSync(path) && !fs.statSync(path).isDirectory()) {
    throw new InputError('expected a folder for the results, found a file. Choose another name.', {
      file: path,
    });
  }
  const summaryOutput = job.output(summaryPath(path));
  const isUnfinished = fs.existsSync(manifestPath(path)) && !fs.existsSync(summaryPath(path));
  const isResumed = isUnfinished && findManifest(path)?.fingerprint === manifest.fingerprint;
  if (!isResumed) {
    const text = `${JSON.stringify(manifest, undefined, 1)}\n`;
    refuseToReplaceInputs(manifestPath(path), inputs);
    if (isUnfinished) claimFromAnotherRun(path, text, job);
    onFile(path, () => fs.mkdirSync(samplesFolder(path), { recursive: true }));
    clearEarlierRun(path, inputs);
    writeWhole(manifestPath(path), text);
  }
  const statePath = (name: string): string => join(samplesFolder(path), `${name}.state.json`);
  const sealOf = (name: string, state: unknown): string =>
    digestOf([manifest.fingerprint, name, state]);
  return {
    ...{ path, manifest, isResumed, summaryOutput },
    saveState: (name, state) =>
      writeWhole(statePath(name), JSON.stringify({ seal: sealOf(name, state), state })),
    loadState(name) {
      const saved = readJsonIfWhole(statePath(name)) as
        { seal?: unknown; state?: unknown } | undefined;
      return saved?.seal === sealOf(name, saved?.state) ? saved.state : undefined;
    },
  };
}
