import { existsSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

import { statInput } from '../formats/files/access.ts';
import { InputError, messageOf } from '../science/errors.ts';
import type {
  Imported,
  ProjectFile,
  ProjectSnapshot,
  Run,
  RunRequest,
  SimulationRequest,
} from './api/types.ts';
import { LiveRuns, type RunListener } from './live-runs.ts';
import { type LineageRequest, writePipelineFromLineage } from './pipelines/from-lineage.ts';
import { earlierCopyOf } from './project/earlier-copy.ts';
import { makeFreshFolder, PRODUCTS, safeFileName, UPLOADS } from './project/folder.ts';
import type { Project } from './project/project.ts';
import { Uploads } from './project/uploads.ts';
import type { Recorder } from './recorded-run.ts';
import type { ImportGroups } from './views/import-groups.view.ts';
import { ProjectWatches } from './watching/project-watches.ts';

const MOST_REASONS = 3;

/** What the window does with a project. Relative paths start from the project's folder. */
export class OpenProject {
  readonly project: Project;
  readonly runs: LiveRuns;
  readonly uploads: Uploads;
  readonly watches: ProjectWatches;
  readonly #recorder: Recorder;
  readonly #onChange: () => void;
  readonly #underWay = new Set<Promise<unknown>>();

  constructor(recorder: Recorder, listener: RunListener) {
    this.project = recorder.project;
    this.runs = new LiveRuns(recorder, listener);
    this.uploads = new Uploads(this.resolve(UPLOADS));
    this.watches = new ProjectWatches(recorder, this.runs);
    this.#recorder = recorder;
    this.#onChange = listener.onChange;
  }

  /** Keeps the database open for `work`, even if the window moves on to another project. */
  #holding<T>(work: () => Promise<T>): Promise<T> {
    const pending = work().finally(() => this.#underWay.delete(pending));
    this.#underWay.add(pending);
    return pending;
  }

  resolve(path: string): string {
    return resolve(this.project.folder, path);
  }

  snapshot(): Promise<ProjectSnapshot> {
    const { folder, name, files } = this.project;
    return this.#holding(async () => {
      // Runs are read first: outputs are linked before their run is done, so none can be missed.
      const runs = await this.runs.list();
      return { folder, name, files: await files.list(), runs };
    });
  }

  #changedFile(id: number): Promise<ProjectFile> {
    this.#onChange();
    return this.project.files.get(id);
  }

  link(paths: string[], name?: string): Promise<ProjectFile> {
    const absolute = [...new Set(paths.map((path) => this.resolve(path)))];
    return this.#holding(async () => {
      const survey = await this.#recorder.surveyor.survey(absolute, { isStrict: true });
      return this.#changedFile(this.project.files.link(survey, { name }));
    });
  }

  /** @param given the new paths, or one folder that holds files of the old names */
  relink(id: number, given: string[]): Promise<ProjectFile> {
    return this.#holding(async () => {
      const old = (await this.project.files.get(id)).paths;
      let paths = given.map((path) => this.resolve(path));
      if (paths.length === 1 && statInput(paths[0]).isDirectory()) {
        const within = old.map((path) => join(paths[0], basename(path)));
        if (within.some((path) => existsSync(path))) paths = within;
      }
      this.project.files.relink(
        id,
        await this.#recorder.surveyor.survey(paths, { isStrict: true }),
      );
      return this.#changedFile(id);
    });
  }

  /** One entry if the paths open as one dataset, and otherwise as many as they need. */
  import(given: string[]): Promise<Imported> {
    return this.#holding(async () => {
      const paths = given.map((path) => this.resolve(path));
      const whole = await this.link(paths).catch((error: unknown) => {
        if (error instanceof InputError) return undefined;
        throw error;
      });
      if (whole) return { files: [whole], remarks: [] };
      const sorted = await this.#recorder.runner.view('import-groups', { paths });
      const { groups, remarks } = sorted as ImportGroups;
      const files: ProjectFile[] = [];
      for (const group of groups) {
        await this.link(group).then(
          (file) => files.push(file),
          (error: unknown) => remarks.push(messageOf(error)),
        );
      }
      if (files.length === 0) throw new InputError(remarks.slice(0, MOST_REASONS).join('\n'));
      return { files, remarks };
    });
  }

  finishUpload(id: string): Promise<Imported> {
    return this.#holding(async () => {
      const { root, paths } = await this.uploads.finish(id);
      return this.import(paths).catch((error: unknown) => {
        rmSync(root, { recursive: true, force: true });
        throw error;
      });
    });
  }

  remove(id: number): void {
    this.project.files.remove(id);
    this.#onChange();
  }

  /** The set-up is kept as pyuvsim's files beside the result, so that its command can be repeated. */
  #withSimulation<T>(
    { name, setUp, extension = '.uvh5', savesGains, parameters }: SimulationRequest,
    sharesFolder: boolean,
    use: (run: RunRequest) => Promise<T>,
  ): Promise<T> {
    return this.#holding(async () => {
      const stem = safeFileName(name);
      const fresh = makeFreshFolder(this.resolve(PRODUCTS), stem);
      const discard = (): void => rmSync(fresh, { recursive: true, force: true });
      try {
        const written = await this.#recorder.runner.view('simulation-files', {
          setUp,
          folder: fresh,
        });
        const { obsparam: file } = written as { obsparam: string };
        const folder = (sharesFolder ? await earlierCopyOf(fresh, stem) : undefined) ?? fresh;
        if (folder !== fresh) discard();
        const obsparam = dirname(file) === fresh ? join(folder, basename(file)) : file;
        const start = join(folder, basename(folder));
        const trueGains = savesGains ? `${start}-gains.calh5` : undefined;
        return await use({
          task: 'simulate',
          parameters: { ...parameters, obsparam, output: start + extension, trueGains },
        });
      } catch (error) {
        discard();
        throw error;
      }
    });
  }

  simulate(request: SimulationRequest): Promise<Run> {
    return this.#withSimulation(request, false, (run) => this.runs.start(run));
  }

  /** A set-up that was written before, and has not been run, is not written again. */
  simulationCommand(request: SimulationRequest): Promise<{ command: string }> {
    return this.#withSimulation(request, true, (run) => this.runs.preview(run));
  }

  makePipeline({ result, output, files }: LineageRequest): Promise<ProjectFile> {
    return this.#holding(async () => {
      const request = { result: this.resolve(result), output: this.resolve(output), files };
      return this.link([(await writePipelineFromLineage(this.project, request)).output]);
    });
  }

  async whenIdle(): Promise<void> {
    for (;;) {
      const work = [...this.#underWay, ...this.runs.endings()];
      if (work.length === 0) return;
      await Promise.allSettled(work);
    }
  }
}
