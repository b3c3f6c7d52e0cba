import type { ProjectFile } from '../../main/workbench/api/types.ts';
import { project } from './project.svelte.ts';

export const lastName = (path: string): string => path.replace(/.*[\\/]/, '');

/** A run keeps a path inside the project relative to it. */
export function absolute(path: string): string {
  if (/^([\\/]|[a-z]:)/i.test(path)) return path;
  const separator = project.folder.includes('\\') ? '\\' : '/';
  return [project.folder, ...path.split('/')].join(separator);
}

/** A file's name without its extension, fit to begin another's. */
export function stemOf({ name }: Pick<ProjectFile, 'name'>): string {
  return name
    .replace(/ and \d+ more$/, '')
    .replace(/\.[a-z]\w*$/i, '')
    .replace(/[<>:"/\\|?*]/g, '-');
}

/** A path under `products/` that no file or run of the project has had. */
export function freeProduct(stem: string, extension: string): string {
  const paths = [
    ...project.files.flatMap((file) => file.paths),
    ...project.runs.flatMap((run) => run.outputs),
  ];
  const taken = new Set(paths.map(lastName));
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ''}${extension}`;
    if (!taken.has(name)) return `products/${name}`;
  }
}
