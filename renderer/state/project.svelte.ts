import type {
  Progress,
  ProjectFile,
  ProjectSnapshot,
  Run,
  WorkbenchEvent,
} from '../../main/workbench/api/types.ts';
import { call } from './api.ts';
import { restoreLayers } from './flag-layers.svelte.ts';
import { attempt, notices } from './notices.svelte.ts';
import { restoreSaved } from './saved.svelte.ts';

export const holdsVisibilities = (file: ProjectFile): boolean =>
  file.summary?.kind === 'visibilities';

/** The open project, as the workbench last told it. */
class Project {
  #snapshot = $state.raw<ProjectSnapshot>();
  #progress = $state.raw<Partial<Record<number, Progress>>>({});
  /** The project whose saved state is loaded. Nothing is shown until it is this one. */
  #restoredFolder = $state<string>();
  #attended?: number;
  isConnected = $state(true);

  readonly folder = $derived(this.#snapshot?.folder ?? '');
  readonly name = $derived(this.#snapshot?.name ?? '');
  readonly isReady = $derived(this.#restoredFolder === this.folder);
  readonly files = $derived(this.#snapshot?.files ?? []);
  readonly datasets = $derived(this.files.filter(holdsVisibilities));
  readonly runs = $derived(this.#snapshot?.runs ?? []);
  readonly jobs = $derived(this.runs.filter(({ state }) => state === 'running'));

  file(id: number | null): ProjectFile | undefined {
    return this.files.find((file) => file.id === id);
  }

  progressOf(run: Run): Progress | null {
    return this.#progress[run.id] ?? run.progress;
  }

  /** A run once it has ended; nothing if the window has gone on to another project. */
  endOf(runId: number): Promise<Run | undefined> {
    const { folder } = this;
    return new Promise((resolve) => {
      const stop = $effect.root(() => {
        $effect(() => {
          const run = this.runs.find(({ id, state }) => id === runId && state !== 'running');
          if (!run && this.folder === folder) return;
          resolve(this.folder === folder ? run : undefined);
          queueMicrotask(stop);
        });
      });
    });
  }

  /** Keeps a run's failure out of the notices until the returned function is called. */
  attend(runId: number): () => void {
    this.#attended = runId;
    return () => (this.#attended = undefined);
  }

  /** Follows the workbench's events until the returned function is called. */
  connect(): () => void {
    const events = new EventSource('/api/events');
    events.onerror = () => (this.isConnected = false);
    events.onmessage = ({ data }: MessageEvent<string>) => {
      const event = JSON.parse(data) as WorkbenchEvent;
      this.isConnected = true;
      if (event.type === 'project') this.#receive(event.project);
      else this.#progress = { ...this.#progress, [event.runId]: event.progress };
    };
    return () => events.close();
  }

  #receive(snapshot: ProjectSnapshot): void {
    const { folder, runs } = snapshot;
    if (folder === this.folder) this.#reportFailures(runs);
    else attempt(() => this.#restore(folder));
    this.#snapshot = snapshot;
    this.#progress = {};
  }

  #reportFailures(runs: Run[]): void {
    for (const { id, task, state, error } of runs) {
      const wasRunning = this.jobs.some((job) => job.id === id);
      if (wasRunning && state === 'failed' && id !== this.#attended)
        notices.add(`${task} failed. ${error}`);
    }
  }

  async #restore(folder: string): Promise<void> {
    const [state, layers] = await Promise.all([
      call('GET /api/state'),
      call('GET /api/flag-layers'),
    ]);
    if (folder !== this.folder) return;
    restoreSaved(state);
    restoreLayers(layers);
    this.#restoredFolder = folder;
  }
}

export const project = new Project();
