import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export interface Loaded<Value> {
  value: Value;
  /** The files and folders that it came from. */
  paths: string[];
  release?: () => void;
}

/** Files are let go after this long, since on Windows an open file cannot be moved. */
const IDLE_MS = 60_000;

function stampOf(path: string, withMembers = true): string {
  try {
    const stats = statSync(path);
    const members = withMembers && stats.isDirectory() ? readdirSync(path) : [];
    const stamps = members.map((member) => stampOf(join(path, member), false));
    return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs, ...stamps].join();
  } catch {
    return 'unreadable';
  }
}

const stampsOf = (paths: string[]): string => paths.map((path) => stampOf(path)).join(';');

/** The few values that a worker read last. One is read again once any of its files changes. */
export class FileCache<Value> {
  readonly #entries = new Map<string, Loaded<Value> & { stamp: string }>();
  readonly #capacity: number;
  #idle?: NodeJS.Timeout;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string, load: () => Loaded<Value>): Value {
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.#keep(0), IDLE_MS).unref();
    let entry = this.#entries.get(key);
    this.#entries.delete(key);
    if (!entry || entry.stamp !== stampsOf(entry.paths)) {
      entry?.release?.();
      this.#keep(this.#capacity - 1);
      const loaded = load();
      entry = { ...loaded, stamp: stampsOf(loaded.paths) };
    }
    this.#entries.set(key, entry);
    return entry.value;
  }

  #keep(count: number): void {
    for (const [key, { release }] of this.#entries) {
      if (this.#entries.size <= count) return;
      this.#entries.delete(key);
      release?.();
    }
  }
}
