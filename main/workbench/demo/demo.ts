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
import type { RunStep } from './nights.ts';

export interface Demo {
  project: string;
  files: string[];
  /** The corrupted nights, calibrated and binned in LST. */
  binned: string;
}

const PIPELINE = 'pipeline.yaml';
const NAMES = ['hera', 'mwa'] as const;

export type DemoName = (typeof NAMES)[number];

const outputOf = (project: string, name: DemoName): string =>
  join(project, PRODUCTS, `${name}-demo`, `${name}-demo.uvh5`);

const binnedOf = (project: string): string => join(project, PRODUCTS, 'nights', 'binned.uvh5');

const spectrumOf = (project: string): string => join(project, PRODUCTS, 'nights', 'spectrum.h5');

interface DemoOptions extends JobOptions {
  /** Leaves the simulations that are there, on which the user may have flags and notes. */
  keepsSimulations?: boolean;
}

async function makeAll(
  recorder: Recorder,
  { keepsSimulations, ...options }: DemoOptions,
): Promise<void> {
  const { demoObservation, writeDemoObservation } = await import('./observations.ts');
  const { writeDemoPipeline } = await import('./pipeline.ts');
  const { reduceNights } = await import('./nights.ts');
  const { project } = recorder;
  const run: RunStep = async (task, parameters) =>
    startRecordedRun(recorder, await loadTask(task), parameters, options).finished;
  for (const name of NAMES) {
    const output = outputOf(project.folder, name);
    if (keepsSimulations && existsSync(output)) continue;
    mkdirSync(dirname(output), { recursive: true });
    const obsparam = writeDemoObservation(demoObservation(name), dirname(output));
    await run('simulate', { obsparam, output });
  }
  // Pictor A and its neighbours, in three bands, from three minutes near their transit.
  await run('image', {
    inputs: [outputOf(project.folder, 'mwa')],
    output: join(project.folder, PRODUCTS, 'mwa-demo', 'mwa-cube.fits'),
    size: 256,
    cell: 720,
    times: '34:38',
    channelsPerPlane: 32,
    weight: 'briggs',
    clean: 100,
  });
  const simulated = (await project.files.list()).findLast(({ paths }) =>
    NAMES.some((name) => paths.includes(outputOf(project.folder, name))),
  );
  await reduceNights(binnedOf(project.folder), run);
  await run('pspec', {
    inputs: [binnedOf(project.folder)],
    output: spectrumOf(project.folder),
    // A transmitter is flagged in the last two channels.
    channels: '0:62',
    beam: 'airy',
    diameter: 14,
    // The nights' SEFD of 3000 Jy, in a lossless dish under a sky of a few sources.
    receiverTemperature: '167',
    skyTemperature: 0,
  });
  const pipeline = join(project.folder, PIPELINE);
  await writeDemoPipeline(pipeline);
  project.files.link(await recorder.surveyor.survey([pipeline], { isStrict: false }));
  // The window would otherwise open on the newest file, which holds only the bins' deviations.
  if (!project.savedState().selection) project.saveState('selection', { datasetId: simulated?.id });
}

/** With `overwrite`, the demo's own products are made again and all else in the folder stays. */
export async function buildDemo(runner: Runner, path: string, options: DemoOptions): Promise<Demo> {
  const project = projectFolderOf(path);
  const made = existsSync(project) ? [DATABASE_NAME, PRODUCTS, PIPELINE] : ['.'];
  const isNew = isVacant(project);
  if (!isNew && !options.overwrite) {
    const cause = 'it already exists. Use --overwrite to build the demo in it, or another name.';
    throw new InputError(cause, { file: project });
  }
  try {
    await withRecorder(project, runner, (recorder) => makeAll(recorder, options));
  } catch (error) {
    if (isNew && existsSync(project)) {
      for (const name of made) rmSync(join(project, name), { recursive: true, force: true });
    }
    throw error;
  }
  return {
    project,
    files: NAMES.map((name) => outputOf(project, name)),
    binned: binnedOf(project),
  };
}

/** The folder of the user's own demo, which is built the first time and whenever it is incomplete. */
export async function ensureDemo(runner: Runner): Promise<string> {
  const project = homePath('Demo');
  const wanted = [...NAMES.map((name) => outputOf(project, name)), binnedOf(project)];
  const isWhole = isProjectFolder(project) && wanted.every((path) => existsSync(path));
  if (!isWhole) await buildDemo(runner, project, { overwrite: true, keepsSimulations: true });
  return project;
}
