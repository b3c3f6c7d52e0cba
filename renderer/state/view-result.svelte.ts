import { onDestroy, untrack } from 'svelte';
import { on } from 'svelte/events';
import type { z } from 'zod';
import type { View } from '../../main/workbench/views/view.ts';
import { fetchView } from './api.ts';
import { messageOf } from './notices.svelte.ts';

type ParametersOf<Of extends View> = z.input<Of['parameters']>;
type ResultOf<Of extends View> = Awaited<ReturnType<Of['compute']>>;

/**
 * A request that is overtaken this soon is left to finish, so that a drag shows every step it can.
 * A slower one is cancelled.
 */
const PATIENCE_MS = 400;

/**
 * The answer of `main/workbench/views/<name>.view.ts`, kept up to date with its parameters. The last
 * answer stays until the next arrives. Make one while a component is being set up.
 */
export class ViewResult<Of extends View> {
  #answer = $state.raw<{ key: string; value?: ResultOf<Of>; error?: string }>();
  readonly #name: string;
  readonly #parameters: () => ParametersOf<Of> | undefined;
  readonly #key = $derived.by((): string | undefined => JSON.stringify(this.#parameters()));
  #pending?: { key: string; request: AbortController; startedAt: number };

  /** @param parameters undefined while there is nothing to ask */
  constructor(name: string, parameters: () => ParametersOf<Of> | undefined) {
    this.#name = name;
    this.#parameters = parameters;
    $effect(() => {
      const [key, answered] = [this.#key, this.#answer?.key];
      if (key === undefined) this.#answer = undefined;
      else if (key !== answered) return untrack(() => this.#follow(key));
      this.#abandon();
      return undefined;
    });
    // Someone who comes back to the window may have mended the file that was at fault.
    $effect(() => on(window, 'focus', () => this.#retry()));
    onDestroy(() => this.#abandon());
  }

  get value(): ResultOf<Of> | undefined {
    return this.#answer?.value;
  }

  get error(): string | undefined {
    return this.#answer?.error;
  }

  get isBusy(): boolean {
    return this.#key !== this.#answer?.key;
  }

  /** The value, unless it answers older parameters. */
  get current(): ResultOf<Of> | undefined {
    return this.isBusy ? undefined : this.value;
  }

  #retry(): void {
    if (this.error && this.#key && !this.#pending) void this.#ask(this.#key);
  }

  #abandon(): void {
    this.#pending?.request.abort();
    this.#pending = undefined;
  }

  #follow(key: string): (() => void) | undefined {
    const pending = this.#pending;
    if (!pending) return void this.#ask(key);
    if (pending.key === key) return undefined;
    const overtake = (): void => {
      this.#abandon();
      void this.#ask(key);
    };
    const timer = setTimeout(overtake, pending.startedAt + PATIENCE_MS - performance.now());
    return () => clearTimeout(timer);
  }

  async #ask(key: string): Promise<void> {
    const request = new AbortController();
    this.#pending = { key, request, startedAt: performance.now() };
    const outcome = await fetchView(this.#name, JSON.parse(key), request.signal).then(
      (value) => ({ value: value as ResultOf<Of> }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    if (request.signal.aborted) return;
    this.#pending = undefined;
    this.#answer = { key, ...outcome };
  }
}
