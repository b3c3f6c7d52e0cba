import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readComponents } from '../../../formats/sky-formats.ts';
import type { SkyOptions } from '../../../formats/sky-reader.ts';
import { scratchFolder } from '../../../testing/folders.ts';

// The fixtures are made by scripts/peers/skies.py, which gives its command.

export const fixturePath = (name: string) => join(import.meta.dirname, '..', 'fixtures', name);
export const fixture = (name: string): unknown =>
  JSON.parse(readFileSync(fixturePath(name), 'utf8'));

export function scratchFile(text: string | Buffer, name = 'sky.txt') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

export function readAll(path: string, options?: SkyOptions) {
  const warnings: string[] = [];
  const components = [...readComponents(path, (message) => warnings.push(message), options)];
  return { components, warnings };
}

export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length
    ? Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)
    : NaN;
