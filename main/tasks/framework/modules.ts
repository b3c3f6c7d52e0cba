import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runsFromSource, unpackedPath } from '../../../native/installation.ts';

const EXTENSION = runsFromSource ? '.ts' : '.js';

/** The bundle keeps its entry points where they are in the source. */
function mainPath(relative: string): string {
  return runsFromSource ? unpackedPath('main', relative) : unpackedPath('dist', 'main', relative);
}

/** The script of an entry point, from its path under `main/` without an extension. */
export function entryPoint(relative: string): string {
  return mainPath(relative + EXTENSION);
}

export interface ModuleFolder<T> {
  names(): string[];
  load(name: string): Promise<T | undefined>;
}

/** The default exports of `<name>.<kind>.ts` in a folder, each loaded only when it is asked for. */
export function moduleFolder<T>(folder: string, kind: string): ModuleFolder<T> {
  const suffix = `.${kind}${EXTENSION}`;
  let known: string[] | undefined;
  const names = (): string[] =>
    (known ??= readdirSync(mainPath(folder))
      .filter((file) => file.endsWith(suffix))
      .map((file) => file.slice(0, -suffix.length))
      .sort());
  return {
    names,
    async load(name) {
      if (!names().includes(name)) return undefined;
      const url = pathToFileURL(join(mainPath(folder), name + suffix)).href;
      return ((await import(url)) as { default: T }).default;
    },
  };
}
