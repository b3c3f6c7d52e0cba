import type { RunSummary } from '../../../main/tasks/pipelines/summary.ts';
import type { Run, RunRequest, WatchStatus } from '../../../main/workbench/api/types.ts';
import type stateView from '../../../main/workbench/views/pipeline-state.view.ts';
import { call } from '../../state/api.ts';
import { attempt } from '../../state/notices.svelte.ts';
import { project } from '../../state/project.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { knownPipelines, settings } from './open.ts';
import { stepsOf } from './steps.ts';

const RUNNING_PAUSE_MS = 400;
const IDLE_PAUSE_MS = 2000;
/** Keeps a large season's status from taking the cores that run it. */
const PAUSE_PER_ANSWER = 3;

/** The open pipeline, asked after again and again. Make one while a component is being set up. */
export class LivePipeline {
  #revision = $state(0);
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
  readonly steps = $derived(this.state ? stepsOf(this.state) : []);
  readonly isRunning = $derived(this.job !== undefined || this.state?.isRunning === true);
  readonly watch = $derived(this.#watches.find(({ pipeline }) => pipeline === this.path));
  /** The last run, unless another has started. */
  readonly ended = $derived(this.#ended?.run.id === this.#latestId ? this.#ended : undefined);

  constructor() {
    let askedAt: number | undefined;
    // The shorter of the last two waits, since one may have been for a worker to start.
    let waits = [0, 0];
    $effect(() => {
      if (this.#view.isBusy) return void (askedAt = performance.now());
      if (askedAt !== undefined) waits = [waits[1], performance.now() - askedAt];
      askedAt = undefined;
      const least = this.isRunning ? RUNNING_PAUSE_MS : IDLE_PAUSE_MS;
      const pause = Math.max(least, PAUSE_PER_ANSWER * Math.min(...waits));
      const timer = setTimeout(() => this.#refresh(), pause);
      return () => clearTimeout(timer);
    });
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
    return this.#revision;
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
