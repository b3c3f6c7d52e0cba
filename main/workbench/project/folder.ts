import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { onFile } from '../../formats/files/access.ts';

// A project's folder, and paths that survive its being moved.

export const DATABASE_NAME = 'project.sqlite';
export const PRODUCTS = 'products';
export const UPLOADS = 'uploads';

export const isProjectFolder = (folder: string): boolean => existsSync(join(folder, DATABASE_NAME));

/** A project may be named by its folder or by its database. */
export function projectFolderOf(path: string): string {
  return resolve(basename(path) === DATABASE_NAME ? dirname(path) : path);
}

/** Absent, or a folder with nothing in it that a file manager would show. */
export function isVacant(folder: string): boolean {
  return onFile(folder, () => {
    const stats = statSync(folder, { throwIfNoEntry: false });
    if (!stats) return true;
    return stats.isDirectory() && readdirSync(folder).every((name) => name.startsWith('.'));
  });
}

/** With forward slashes on every system. Absolute where there is no way, as between drives. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).split(sep).join('/') || '.';
}

export function isInside(folder: string, path: string): boolean {
  const way = relativePath(folder, path);
  return !isAbsolute(way) && way.split('/')[0] !== '..';
}

/** Relative inside the project, and absolute outside it. */
export function portablePath(folder: string, path: string): string {
  return isInside(folder, path) ? relativePath(folder, path) : path;
}

/** A user's words as one name that every file system takes. */
export function safeFileName(name: string): string {
  const safe = name.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_').replace(/^[.\s]+|[.\s]+$/g, '');
  return safe || 'untitled';
}

/** Makes a folder that did not exist, numbering the name if it is taken. */
export function makeFreshFolder(parent: string, name: string): string {
  return onFile(parent, () => {
    for (let count = 1; ; count++) {
      const folder = join(parent, count === 1 ? name : `${name}-${count}`);
      if (!existsSync(folder) && mkdirSync(folder, { recursive: true })) return folder;
    }
  });
}

/** `night.uvh5`, or else `night-2.uvh5` and so on. */
export function freePath(folder: string, fileName: string): string {
  const { name, ext } = parse(fileName);
  for (let count = 1; ; count++) {
    const path = join(folder, count === 1 ? fileName : `${name}-${count}${ext}`);
    if (!existsSync(path)) return path;
  }
}
