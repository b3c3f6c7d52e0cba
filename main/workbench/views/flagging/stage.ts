import type { Night } from '../../../science/flagging/tiles.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import type { Pass } from '../../../tasks/flagging/tile-work.ts';
import { inlineJob } from '../../../tasks/framework/inline-job.ts';
import type { Cancellable } from '../../../tasks/framework/task.ts';

/** A slow step of a preview, whose last result is kept for as long as what it was made from. */
export class Stage<Value> {
  readonly #kept = new WeakMap<object, { key: string; value: Value }>();

  /** @param settings everything else that the result depends on, as JSON */
  async get(
    origin: object,
    settings: unknown,
    compute: () => Value | Promise<Value>,
  ): Promise<Value> {
    const key = JSON.stringify(settings);
    const kept = this.#kept.get(origin);
    const value = kept?.key === key ? kept.value : await compute();
    this.#kept.set(origin, { key, value });
    return value;
  }
}

/** A task's pass over a night, made by the worker that answers a view. */
export function passOf(dataset: VisibilityDataset, night: Night, request: Cancellable): Pass {
  const checkpoint = (): void => request.checkpoint();
  return { dataset, night, job: inlineJob({ checkpoint }), progress: checkpoint };
}
