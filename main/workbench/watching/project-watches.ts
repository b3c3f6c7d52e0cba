import { resolve } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../science/errors.ts';
import type { Watch, WatchReport, WatchStatus } from '../api/types.ts';
import type { LiveRuns } from '../live-runs.ts';
import { portablePath } from '../project/folder.ts';
import type { Recorder } from '../recorded-run.ts';
import { DEFAULT_SETTLE_SECONDS, watchPipeline } from './watch.ts';

const KEY = 'watched-pipelines';

export const watchSchema = z.object({
  pipeline: z.string().min(1),
  on: z.enum(['local', 'slurm', 'makeflow']).default('local'),
  settleSeconds: z.number().min(0).default(DEFAULT_SETTLE_SECONDS),
  keepIntermediates: z.boolean().optional(),
});

const savedSchema = z.object({ watches: z.array(watchSchema) });

/** The pipelines that a project watches, for as long as it is the one that is open. */
export class ProjectWatches {
  readonly #recorder: Recorder;
  readonly #runs: LiveRuns;
  readonly #active = new Map<string, { controller: AbortController; report: WatchReport }>();

  constructor(recorder: Recorder, runs: LiveRuns) {
    this.#recorder = recorder;
    this.#runs = runs;
  }

  #saved(): Watch[] {
    const { project } = this.#recorder;
    const watches = savedSchema.safeParse(project.savedState()[KEY]).data?.watches ?? [];
    return watches.map((watch) => ({
      ...watch,
      pipeline: resolve(project.folder, watch.pipeline),
    }));
  }

  #start(watch: Watch): void {
    const active = { controller: new AbortController(), report: { arriving: [] } as WatchReport };
    this.#active.set(watch.pipeline, active);
    watchPipeline(watch, {
      runner: this.#recorder.runner,
      signal: active.controller.signal,
      onLook: (report) => (active.report = report),
      run: async (parameters) => {
        const { id } = await this.#runs.start({ task: 'run', parameters: { ...parameters } });
        await this.#runs.endOf(id);
      },
    }).catch((error: unknown) => {
      active.report = { arriving: [], fault: `The watch has stopped. ${messageOf(error)}` };
    });
  }

  list(): WatchStatus[] {
    return this.#saved().map((watch) => ({
      ...watch,
      ...(this.#active.get(watch.pipeline)?.report ?? { arriving: [] }),
    }));
  }

  /** Watches a pipeline in this way from now on, or no longer. A run under way carries on. */
  set(pipeline: string, watch?: Omit<Watch, 'pipeline'>): void {
    const { project } = this.#recorder;
    const others = this.#saved().filter((other) => other.pipeline !== pipeline);
    const watches = (watch ? [...others, { ...watch, pipeline }] : others).map((one) => ({
      ...one,
      pipeline: portablePath(project.folder, one.pipeline),
    }));
    project.saveState(KEY, { watches });
    this.#active.get(pipeline)?.controller.abort();
    this.#active.delete(pipeline);
    this.resume();
  }

  resume(): void {
    for (const watch of this.#saved()) if (!this.#active.has(watch.pipeline)) this.#start(watch);
  }

  suspend(): void {
    for (const { controller } of this.#active.values()) controller.abort();
    this.#active.clear();
  }
}
