import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { inRoot } from '../setup/commands.js';

const NOT_SOURCE = /\/(target|testing|fixtures|node_modules)$|\.test\.ts$|\/\./;

/** The product's files at or under a path, relative to the project and with forward slashes. */
export function sourcesUnder(path) {
  const stats = statSync(inRoot(path), { throwIfNoEntry: false });
  if (!stats || NOT_SOURCE.test(path)) return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(inRoot(path))
    .sort()
    .flatMap((name) => sourcesUnder(`${path}/${name}`));
}

/** Changes when any of the files is edited, added or removed. */
export function digestOf(paths) {
  const hash = createHash('sha256');
  for (const path of paths) {
    const stats = statSync(inRoot(path), { throwIfNoEntry: false });
    hash.update(`${path} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}
