import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../../testing/folders.ts';
import { type MiriadOptions, openMiriad } from '../read.ts';
import { copyMiriad, type MiriadChanges } from '../records.ts';

export const fixture = (name: string) => join(import.meta.dirname, '../fixtures', `${name}.uv`);

export const newFolder = () => join(scratchFolder(), 'data.uv');

export function copyOf(name: string, changes?: MiriadChanges) {
  const folder = newFolder();
  if (changes) copyMiriad(fixture(name), folder, changes);
  else cpSync(fixture(name), folder, { recursive: true });
  return folder;
}

/** Open until the test ends. */
export function opened(folder: string, options: MiriadOptions = {}) {
  const warnings: string[] = [];
  const dataset = openMiriad(folder, { ...options, warn: (message) => warnings.push(message) });
  onTestFinished(() => dataset.close());
  return { ...dataset, warnings: warnings.join('\n') };
}
