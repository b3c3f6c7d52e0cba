import { SvelteMap } from 'svelte/reactivity';
import { call } from './api.ts';
import { history } from './history.svelte.ts';
import { attempt } from './notices.svelte.ts';

/** Changes this close together, such as a drag's, are written as one. */
const SETTLE_MS = 150;

const stored = new SvelteMap<string, object>();
const unwritten = new SvelteMap<string, object>();
let timer: ReturnType<typeof setTimeout> | undefined;
let writing = Promise.resolve();

/** A browser refuses to keep more than 64 KiB of requests alive past the page. */
const isSmall = (body: object): boolean => JSON.stringify(body).length < 8000;

async function writeChanges(): Promise<void> {
  const writes = [...unwritten].map(async ([key, body]) => {
    await call('PUT /api/state/:key', { id: key, body, keepalive: isSmall(body) });
    if (unwritten.get(key) === body) unwritten.delete(key);
  });
  await Promise.all(writes);
}

/** Writes follow one another, so that an older value cannot land last. */
export function flushSaved(): Promise<void> {
  clearTimeout(timer);
  return (writing = writing.then(writeChanges, writeChanges));
}

addEventListener('pagehide', () => attempt(writeChanges));

export const isSaved = (): boolean => unwritten.size === 0;

/** Takes up the state of a project that has just been opened. */
export function restoreSaved(state: Record<string, unknown>): void {
  stored.clear();
  unwritten.clear();
  history.clear();
  for (const [key, value] of Object.entries(state)) {
    if (typeof value === 'object' && value !== null) stored.set(key, value);
  }
}

/** Settings that the project keeps under a key. They must be JSON. */
export class Saved<Settings extends object> {
  readonly #key: string;
  readonly #defaults: Settings;
  readonly value: Settings = $derived.by(() => ({ ...this.#defaults, ...stored.get(this.#key) }));

  constructor(key: string, defaults: Settings) {
    this.#key = key;
    this.#defaults = defaults;
  }

  /** For where the user is looking, which undo leaves alone. */
  set(change: Partial<Settings>): void {
    const value = { ...stored.get(this.#key), ...change };
    stored.set(this.#key, value);
    unwritten.set(this.#key, value);
    clearTimeout(timer);
    timer = setTimeout(() => attempt(flushSaved), SETTLE_MS);
  }

  /** @param name completes "Undo …" */
  edit(name: string, change: Partial<Settings>): void {
    const before = { ...change };
    for (const key in change) before[key] = this.value[key];
    if (JSON.stringify(before) === JSON.stringify(change)) return;
    this.set(change);
    history.record({ name, undo: () => this.set(before), redo: () => this.set(change) });
  }

  /** The `label`, `value` and `onchange` of a control that edits one setting. */
  control<Key extends keyof Settings>(label: string, key: Key): Control<Settings[Key]> {
    const onchange = (value: Settings[Key]): void => {
      const change: Partial<Settings> = {};
      change[key] = value;
      this.edit(label.toLowerCase(), change);
    };
    return { label, value: this.value[key], onchange };
  }
}

interface Control<Value> {
  label: string;
  value: Value;
  onchange: (value: Value) => void;
}
