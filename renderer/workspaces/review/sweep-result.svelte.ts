import { untrack } from 'svelte';
import type { z } from 'zod';
import type { Pieces } from '../../../main/workbench/views/pieces.view.ts';
import type { View } from '../../../main/workbench/views/view.ts';
import { fetchView } from '../../state/api.ts';
import { messageOf } from '../../state/notices.svelte.ts';

type Asked<Of extends View> = Omit<z.input<Of['parameters']>, 'piece'>;
type Total<Of extends View> = Awaited<ReturnType<Of['compute']>>;

/** A long sweep waits this long for a drag or a zoom to end before it starts again. */
const SETTLE_MS = 120;
/** Drawing competes with the workers, so a sweep's progress is shown no more often than this. */
const REDRAW_MS = 1000;

interface Progress<Of extends View> {
  key: string;
  /** The parameters that it answers. */
  asked: Asked<Of>;
  total: Total<Of>;
  fraction: number;
}

/** Adds each array of `earlier` to its namesake in `piece`. */
export function addSums<Sums extends Record<string, Float32Array | Uint32Array>>(
  piece: Sums,
  earlier: Sums,
): void {
  for (const [name, sums] of Object.entries(piece)) {
    const others = earlier[name];
    for (let at = 0; at < sums.length; at++) sums[at] += others[at];
  }
}

/**
 * The total of a view over the pieces of a dataset, which every worker shares in. It grows as they
 * arrive, and stays until the next sweep's first does. Make one while setting up a component.
 */
export class SweepResult<Of extends View> {
  #progress = $state.raw<Progress<Of>>();
  #failure = $state.raw<{ key: string; message: string }>();
  readonly #name: string;
  readonly #add: (piece: Total<Of>, earlier: Total<Of>) => void;
  readonly #parameters: () => Asked<Of> | undefined;
  readonly #key = $derived.by((): string | undefined => JSON.stringify(this.#parameters()));

  /** @param add folds the total so far into a new piece */
  constructor(
    name: string,
    parameters: () => Asked<Of> | undefined,
    add: (piece: Total<Of>, earlier: Total<Of>) => void,
  ) {
    this.#name = name;
    this.#parameters = parameters;
    this.#add = add;
    $effect(() => {
      const key = this.#key;
      if (key === undefined) return undefined;
      const request = new AbortController();
      const start = (): void => {
        this.#failure = undefined;
        this.#sweep(key, request.signal).catch((error: unknown) => {
          if (!request.signal.aborted) this.#failure = { key, message: messageOf(error) };
          request.abort();
        });
      };
      const timer = setTimeout(start, untrack(() => this.#progress) ? SETTLE_MS : 0);
      return () => {
        clearTimeout(timer);
        request.abort();
      };
    });
  }

  get value(): Progress<Of> | undefined {
    return this.#progress;
  }

  get error(): string | undefined {
    return this.#failure?.key === this.#key ? this.#failure?.message : undefined;
  }

  get isBusy(): boolean {
    return !this.error && (this.#progress?.key !== this.#key || this.remark !== undefined);
  }

  /** How far it has got, until it is done. */
  get remark(): string | undefined {
    const fraction = this.#progress?.fraction ?? 1;
    return fraction < 1 ? `${Math.floor(100 * fraction)} % read` : undefined;
  }

  async #sweep(key: string, signal: AbortSignal): Promise<void> {
    const asked = JSON.parse(key) as Asked<Of>;
    const { pieces, lanes } = (await fetchView('pieces', asked, signal)) as Pieces;
    const waiting = pieces.values();
    let total: Total<Of> | undefined;
    let [done, shownAt] = [0, performance.now()];
    const runLane = async (): Promise<void> => {
      for (const piece of waiting) {
        const part = (await fetchView(this.#name, { ...asked, piece }, signal)) as Total<Of>;
        signal.throwIfAborted();
        if (total) this.#add(part, total);
        total = part;
        if (++done < pieces.length && performance.now() - shownAt < REDRAW_MS) continue;
        this.#progress = { key, asked, total: part, fraction: done / pieces.length };
        shownAt = performance.now();
      }
    };
    // One more than the workers, so that none waits while an answer travels.
    await Promise.all(Array.from({ length: lanes + 1 }, runLane));
  }
}
