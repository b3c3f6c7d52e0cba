import { existsSync } from 'node:fs';
import { statInput } from '../formats/files/access.ts';
import { InputError, type Warn } from '../science/errors.ts';
import type { WorkbenchEvent } from './api/types.ts';
import { ensureDemo } from './demo/demo.ts';
import { type Resources, Runner } from './jobs/runner.ts';
import { OpenProject } from './open-project.ts';
import { isProjectFolder, isVacant, projectFolderOf } from './project/folder.ts';
import { Project } from './project/project.ts';
import { recentProjects, rememberProject } from './project/recent.ts';
import { Surveyor } from './project/surveyor.ts';

type Listener = (event: WorkbenchEvent) => void;

/** How often we look for what other processes have done to the project. */
const WATCH_MS = 1000;

/** The application without its window: the workers, and the one project that is open. */
export class Workbench {
  readonly runner: Runner;
  readonly #surveyor = new Surveyor();
  readonly #listeners = new Set<Listener>();
  /** By folder: the current project, and any that were left with work under way. */
  readonly #loaded = new Map<string, OpenProject>();
  #current?: OpenProject;
  #watcher?: NodeJS.Timeout;
  #demo?: Promise<string>;
  #announcements = Promise.resolve();
  #isAnnouncementDue = false;

  constructor(resources: Resources = {}) {
    this.runner = new Runner(resources);
  }

  get current(): OpenProject {
    if (!this.#current) throw new InputError('No project is open.');
    return this.#current;
  }

  #emit(event: WorkbenchEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** Sends the project to every listener. Changes that come together are sent once, and in order. */
  #announce(): void {
    if (this.#isAnnouncementDue || this.#listeners.size === 0) return;
    this.#isAnnouncementDue = true;
    this.#announcements = this.#announcements.then(async () => {
      this.#isAnnouncementDue = false;
      const project = await this.#current?.snapshot().catch(() => undefined);
      if (project) this.#emit({ type: 'project', project });
    });
  }

  /** The first event is the project as it stands. Returns the way to stop listening. */
  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    this.#announce();
    return () => this.#listeners.delete(listener);
  }

  #watch(project: Project): void {
    clearInterval(this.#watcher);
    let revision = project.foreignRevision();
    this.#watcher = setInterval(() => {
      try {
        const previous = revision;
        revision = project.foreignRevision();
        if (project.sweepInterruptedRuns() || revision !== previous) this.#announce();
      } catch {
        // The next request meets the same fault, and reports it.
      }
    }, WATCH_MS).unref();
  }

  #load(project: Project): OpenProject {
    const opened: OpenProject = new OpenProject(
      { project, runner: this.runner, surveyor: this.#surveyor },
      {
        onChange: () => this.#announce(),
        onProgress: (runId, progress) => {
          if (this.#current === opened) this.#emit({ type: 'progress', runId, progress });
        },
      },
    );
    this.#loaded.set(project.folder, opened);
    return opened;
  }

  /** Closes a project once its work has ended, unless the user has come back to it by then. */
  async #release(opened: OpenProject): Promise<void> {
    await opened.whenIdle();
    const { project } = opened;
    if (opened === this.#current || this.#loaded.get(project.folder) !== opened) return;
    this.#loaded.delete(project.folder);
    project.close();
  }

  async #enter(opened: OpenProject): Promise<void> {
    const left = this.#current;
    this.#current = opened;
    if (left !== opened) left?.watches.suspend();
    opened.watches.resume();
    if (left) void this.#release(left);
    this.#watch(opened.project);
    await rememberProject(opened.project.folder);
    this.#announce();
  }

  /** Runs of the project that is left carry on, and are recorded there. */
  async open(path: string): Promise<void> {
    await this.#enter(this.#loaded.get(projectFolderOf(path)) ?? this.#load(Project.open(path)));
  }

  async create(folder: string): Promise<void> {
    if (isProjectFolder(folder)) {
      throw new InputError('this is a project already. Open it, or choose another folder.', {
        file: folder,
      });
    }
    await this.#enter(this.#load(Project.openOrCreate(folder)));
  }

  async openDemo(): Promise<void> {
    this.#demo ??= ensureDemo(this.runner);
    await this.open(await this.#demo.finally(() => (this.#demo = undefined)));
  }

  async #resume(warn: Warn): Promise<void> {
    const last = recentProjects().at(0);
    try {
      if (last) return await this.open(last.folder);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message} Opening the demo instead.`);
    }
    await this.openDemo();
  }

  /**
   * Opens what a host was started on. A folder is a project or the place for a new one, and a data
   * file joins the project. With no project named or open, that is the last one or else the demo.
   */
  async start(paths: string[], warn: Warn): Promise<void> {
    const absolute = paths.map(projectFolderOf);
    const files = absolute.filter((path) => existsSync(path) && statInput(path).isFile());
    const folder = absolute.find((path) => !files.includes(path));
    for (const file of files) {
      const { summary, remarks } = await this.#surveyor.survey([file], { isStrict: false });
      if (!summary) throw new InputError(remarks.join('\n'));
    }
    if (folder) await (isVacant(folder) ? this.create(folder) : this.open(folder));
    else if (!this.#current) await this.#resume(warn);
    for (const file of files) await this.current.link([file]);
  }

  /** Cancels the runs, and records them as cancelled. */
  async close(): Promise<void> {
    this.#listeners.clear();
    clearInterval(this.#watcher);
    this.#current?.watches.suspend();
    this.#current = undefined;
    await this.runner.close();
    await Promise.all([...this.#loaded.values()].map((opened) => this.#release(opened)));
    await this.#surveyor.close();
  }
}
