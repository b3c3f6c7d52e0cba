import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const thisFile = fileURLToPath(import.meta.url);

/** True when Node runs the TypeScript directly, false in the bundle. */
export const runsFromSource = thisFile.endsWith('.ts');

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json')) || dirname(folder) === folder) return folder;
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(thisFile));

/** A path inside the installed package, wherever and however it was installed. */
export function installedPath(...parts: string[]): string {
  return join(root, ...parts);
}

/** The same for addons and worker scripts, which Electron keeps outside its archive. */
export function unpackedPath(...parts: string[]): string {
  return join(root.replace(/app\.asar$/, 'app.asar.unpacked'), ...parts);
}
