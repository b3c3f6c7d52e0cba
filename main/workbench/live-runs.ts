import { resolve } from 'node:path';
import { InputError } from '../science/errors.ts';
import { findTask, loadTask } from '../tasks/framework/catalogue.ts';
import { commandLine, shellWord } from '../tasks/framework/command-line.ts';
import { mapPaths, parseParameters } from '../tasks/framework/parameters.ts';
import type { Progress, Run, RunDetail, RunRequest } from './api/types.ts';
import type { RunRecord } from './project/run-records.ts';
import { type Recorder, startRecordedRun } from './recorded-run.ts';

interface LiveRun {
  controller: AbortController;
  ended: Promise<void>;
  progress: Progress | null;
}

export interface RunListener {
  onChange(): void;
  onProgress(runId: number, progress: Progress): void;
}

type Repeatable = Pick<Run, 'parameters' | 'command'>;

/** For a command that is no task of this version, such as `demo`. */
function plainCommand({ task, parameters }: RunRequest): string {
  const words = Object.entries(parameters).flatMap(([name, value]) => [`--${name}`, String(value)]);
  return ['fringeworks', ...[...task.split(' '), ...words].map(shellWord)].join(' ');
}

/** A project's runs as the window sees them: the records, and control of those that we started. */
export class LiveRuns {
  readonly #recorder: Recorder;
  readonly #listener: RunListener;
  readonly #live = new Map<number, LiveRun>();
  readonly #repeatables = new Map<number, Promise<Repeatable>>();

  constructor(recorder: Recorder, listener: RunListener) {
    this.#recorder = recorder;
    this.#listener = listener;
  }

  /** With absolute paths, so that the command works from any folder. */
  async #repeatable(request: RunRequest): Promise<Repeatable> {
    const task = await findTask(request.task);
    if (!task) return { parameters: request.parameters, command: plainCommand(request) };
    const { folder } = this.#recorder.project;
    const parameters = mapPaths(task, request.parameters, (path) => resolve(folder, path));
    const command = commandLine(task, parameters) + (request.overwrite ? ' --overwrite' : '');
    return { parameters, command };
  }

  async #describe({ overwrite, ...record }: RunRecord): Promise<Run> {
    const repeatable =
      this.#repeatables.get(record.id) ?? this.#repeatable({ ...record, overwrite });
    this.#repeatables.set(record.id, repeatable);
    const live = record.state === 'running' ? this.#live.get(record.id) : undefined;
    const progress = live?.progress ?? record.progress;
    return { ...record, ...(await repeatable), progress, canCancel: live !== undefined };
  }

  list(): Promise<Run[]> {
    return Promise.all(this.#recorder.project.runs.list().map((record) => this.#describe(record)));
  }

  async detail(id: number): Promise<RunDetail> {
    const { result, log, ...record } = this.#recorder.project.runs.get(id);
    return { ...(await this.#describe(record)), result, log };
  }

  async preview(request: RunRequest): Promise<{ command: string }> {
    await loadTask(request.task);
    return { command: (await this.#repeatable(request)).command };
  }

  /** Wrong parameters are refused here. Any later fault is in the run's record. */
  async start(request: RunRequest): Promise<Run> {
    const task = await loadTask(request.task);
    const { parameters } = await this.#repeatable(request);
    parseParameters(task, parameters);
    const controller = new AbortController();
    const { id, finished } = startRecordedRun(this.#recorder, task, parameters, {
      overwrite: request.overwrite,
      signal: controller.signal,
      onProgress: (progress) => {
        live.progress = progress;
        this.#listener.onProgress(id, progress);
      },
    });
    const forget = (): void => {
      this.#live.delete(id);
      this.#listener.onChange();
    };
    const live: LiveRun = { controller, progress: null, ended: finished.then(forget, forget) };
    this.#live.set(id, live);
    this.#listener.onChange();
    return this.detail(id);
  }

  async cancel(id: number): Promise<Run> {
    const live = this.#live.get(id);
    live?.controller.abort();
    await live?.ended;
    const run = await this.detail(id);
    if (run.state !== 'running') return run;
    throw new InputError('Another process is running this. Stop it there, with Ctrl-C.');
  }

  async endOf(id: number): Promise<void> {
    await this.#live.get(id)?.ended;
  }

  /** One for each of our runs that has not ended. */
  endings(): Promise<void>[] {
    return [...this.#live.values()].map(({ ended }) => ended);
  }
}
