import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { homePath } from '../../formats/files/home.ts';
import { writeAtomically } from '../../formats/files/staging.ts';
import type { RecentProject } from '../api/types.ts';
import { isProjectFolder } from './folder.ts';

const MOST_REMEMBERED = 12;

const list = z.array(z.object({ folder: z.string(), name: z.string(), openedAt: z.string() }));

const listPath = (): string => homePath('recent-projects.json');

function remembered(): RecentProject[] {
  try {
    return list.parse(JSON.parse(readFileSync(listPath(), 'utf8')));
  } catch {
    return [];
  }
}

/** Newest first. One on a disk that is away is left out until the disk is back. */
export function recentProjects(): RecentProject[] {
  return remembered().filter(({ folder }) => isProjectFolder(folder));
}

/** The list is a convenience, so a home folder that cannot be written is no error. */
export async function rememberProject(folder: string): Promise<void> {
  const latest = { folder, name: basename(folder), openedAt: new Date().toISOString() };
  const others = remembered().filter((project) => project.folder !== folder);
  const text = JSON.stringify([latest, ...others].slice(0, MOST_REMEMBERED), null, 2);
  await writeAtomically(listPath(), true, (path) => writeFileSync(path, text)).catch(
    () => undefined,
  );
}
