import type { RunSummary } from '../../../main/tasks/pipelines/summary.ts';
import type { Run, RunRequest, WatchStatus } from '../../../main/workbench/api/types.ts';
import type progressView from '../../../main/workbench/views/pipeline-progress.view.ts';
import type stateView from '../../../main/workbench/views/pipeline-state.view.ts';
import { call } from '../../state/api.ts';
import { attempt } from '../../state/notices.svelte.ts';
import { project } from '../../state/project.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { knownPipelines, settings } from './open.ts';
import { poll } from './polling.svelte.ts';
import { stepsOf, updated } from './steps.ts';

const PROGRESS_PAUSE_MS = 400;
const STATUS_PAUSE_MS = 2000;

/** The open pipeline, asked after again and again. Make one while a component is being set up. */
export class LivePipeline {
  #revision = $state(0);
  #beat = $state(0);
  #watches = $state.raw<WatchStatus[]>([]);
  #ended = $state.raw<{ run: Run; summary: RunSummary | null }>();

  readonly path = $derived(knownPipelines().at(0));
  readonly #runs = $derived(
    project.runs.filter(
      ({ task, parameters }) => task === 'run' && parameters.pipeline === this.path,
    ),
  );
  readonly job = $derived(this.#runs.findLast(({ state }) => state === 'running'));
  readonly #latestId = $derived(this.job ? undefined : this.#runs.at(0)?.id);
  readonly #view = new ViewResult<typeof stateView>('pipeline-state', () =>
    this.path === undefined ? undefined : { pipeline: this.path, revision: this.#revision },
  );
  readonly #answer = $derived(
    this.#view.value?.pipeline === this.path ? this.#view.value : undefined,
  );
  readonly state = $derived(this.#answer?.state);
  readonly fault = $derived(this.#answer?.fault);
  readonly error = $derived(this.#view.error);
  readonly isRunning = $derived(this.job !== undefined || this.state?.isRunElsewhere === true);
  /** What has happened since the last status. */
  readonly #progress = new ViewResult<typeof progressView>('pipeline-progress', () =>
    this.path && this.state
      ? { pipeline: this.path, sinceMs: this.state.asOfMs, revision: this.#beat }
      : undefined,
  );
  readonly #known = $derived(this.state ? stepsOf(this.state) : []);
  readonly steps = $derived.by(() => {
    const { pipeline, steps = [] } = this.#progress.value ?? {};
    const { asOfMs = Infinity } = this.state ?? {};
    const later = pipeline === this.path ? steps.filter(({ atMs }) => atMs >= asOfMs) : [];
    return later.length > 0 ? updated(this.#known, later) : this.#known;
  });
  readonly watch = $derived(this.#watches.find(({ pipeline }) => pipeline === this.path));
  /** The last run, unless another has started. */
  readonly ended = $derived(this.#ended?.run.id === this.#latestId ? this.#ended : undefined);

  constructor() {
    poll(
      this.#view,
      () => STATUS_PAUSE_MS,
      () => this.#refresh(),
    );
    poll(
      this.#progress,
      () => (this.isRunning ? PROGRESS_PAUSE_MS : undefined),
      () => this.#beat++,
    );
    $effect(() => {
      const id = this.#latestId;
      if (id === undefined) return;
      attempt(async () => {
        const run = await call('GET /api/runs/:id', { id });
        this.#ended = { run, summary: run.result as RunSummary | null };
        this.#refresh();
      });
    });
    // Its failures are shown where they happened, and so need no notice.
    $effect(() => this.job && project.attend(this.job.id));
    this.#askWatches();
  }

  #askWatches(): void {
    call('GET /api/watches').then(
      (watches) => (this.#watches = watches),
      () => undefined,
    );
  }

  #refresh(): void {
    this.#revision++;
    this.#askWatches();
  }

  get revision(): number {
    return this.#revision + this.#beat;
  }

  #request(given: object): RunRequest {
    const { on, keepIntermediates } = this.watch ?? settings.value;
    const parameters = {
      pipeline: this.path,
      on,
      keepIntermediates: keepIntermediates || undefined,
      settleSeconds: this.watch?.settleSeconds,
    };
    return { task: 'run', parameters: { ...parameters, ...given } };
  }

  run(given: { only?: string[]; dryRun?: boolean } = {}): void {
    attempt(() => call('POST /api/runs', { body: this.#request(given) }));
  }

  /** While it is watched, the command that watches it. */
  async command(): Promise<string> {
    const { command } = await call('POST /api/command', { body: this.#request({}) });
    return this.watch ? command.replace(' run ', ' pipeline watch ') : command;
  }

  setWatched(isWatched: boolean): void {
    const { path: pipeline = '' } = this;
    const { on, settleSeconds, keepIntermediates } = settings.value;
    const body = { pipeline, on, settleSeconds, keepIntermediates: keepIntermediates || undefined };
    attempt(async () => {
      this.#watches = await (isWatched
        ? call('POST /api/watches', { body })
        : call('POST /api/watches/stop', { body }));
    });
  }
}
