import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '..', '..');

/** WebGL2 without a graphics card, and no traffic of the browser's own. */
export const BROWSER_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-accelerated-2d-canvas',
  '--disable-gpu-compositing',
  '--disable-background-networking',
  '--disable-component-update',
];

export function browserOptions() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const executablePath =
    process.env.FRINGEWORKS_CHROMIUM ?? onPath.find((path) => existsSync(path));
  return { executablePath, args: BROWSER_FLAGS };
}

/** Where it is installed and has a display. Importing `electron` to ask would start a download. */
export function electronBinary() {
  const folder = join(ROOT, 'node_modules', 'electron');
  const hasDisplay =
    process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasDisplay || !existsSync(join(folder, 'path.txt'))) return undefined;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}
