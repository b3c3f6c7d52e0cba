import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { explainSystemError } from '../../formats/files/access.ts';
import { isProjectFolder } from '../project/folder.ts';
import type { FolderListing } from './types.ts';

type Entry = FolderListing['entries'][number];

const MOST_ENTRIES = 5000;

const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Nothing for a broken link, a device or a pipe. */
async function entryOf(folder: string, name: string): Promise<Entry[]> {
  const path = join(folder, name);
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isFile()) return [{ name, path, kind: 'file', sizeBytes: stats.size }];
  if (!stats?.isDirectory()) return [];
  return [{ name, path, kind: isProjectFolder(path) ? 'project' : 'folder', sizeBytes: 0 }];
}

export async function listFolder(path: string): Promise<FolderListing> {
  const names = await readdir(path).catch((error: unknown) => {
    throw explainSystemError(error, path);
  });
  const visible = names.filter((name) => !name.startsWith('.')).sort(byName);
  const entries = await Promise.all(
    visible.slice(0, MOST_ENTRIES).map((name) => entryOf(path, name)),
  );
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    entries: entries.flat().sort((a, b) => Number(a.kind === 'file') - Number(b.kind === 'file')),
    isCut: visible.length > MOST_ENTRIES,
  };
}
