import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { homePath } from '../../formats/files/home.ts';
import { InputError } from '../../science/errors.ts';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import type { JobOptions, Runner } from '../jobs/runner.ts';
import {
  DATABASE_NAME,
  isProjectFolder,
  isVacant,
  PRODUCTS,
  projectFolderOf,
} from '../project/folder.ts';
import { type Recorder, startRecordedRun, withRecorder } from '../recorded-run.ts';

export interface Demo {
  project: string;
  files: string[];
}

const NAMES = ['hera', 'mwa'] as const;

export type DemoName = (typeof NAMES)[number];

const outputOf = (project: string, name: DemoName): string =>
  join(project, PRODUCTS, `${name}-demo`, `${name}-demo.uvh5`);

async function simulateAll(recorder: Recorder, options: JobOptions): Promise<void> {
  const { writeDemoObservation } = await import('./observations.ts');
  const task = await loadTask('simulate');
  for (const name of NAMES) {
    const output = outputOf(recorder.project.folder, name);
    mkdirSync(dirname(output), { recursive: true });
    const obsparam = writeDemoObservation(name, dirname(output));
    await startRecordedRun(recorder, task, { obsparam, output }, options).finished;
  }
}

/** With `overwrite`, the demo's own products are made again and all else in the folder stays. */
export async function buildDemo(runner: Runner, path: string, options: JobOptions): Promise<Demo> {
  const project = projectFolderOf(path);
  const made = existsSync(project) ? [DATABASE_NAME, PRODUCTS] : ['.'];
  const isNew = isVacant(project);
  if (!isNew && !options.overwrite) {
    const cause = 'it already exists. Use --overwrite to build the demo in it, or another name.';
    throw new InputError(cause, { file: project });
  }
  try {
    await withRecorder(project, runner, (recorder) => simulateAll(recorder, options));
  } catch (error) {
    if (isNew && existsSync(project)) {
      for (const name of made) rmSync(join(project, name), { recursive: true, force: true });
    }
    throw error;
  }
  return { project, files: NAMES.map((name) => outputOf(project, name)) };
}

/** The folder of the user's own demo, which is built the first time and whenever it is incomplete. */
export async function ensureDemo(runner: Runner): Promise<string> {
  const project = homePath('Demo');
  const isWhole =
    isProjectFolder(project) && NAMES.every((name) => existsSync(outputOf(project, name)));
  if (!isWhole) await buildDemo(runner, project, { overwrite: true });
  return project;
}
