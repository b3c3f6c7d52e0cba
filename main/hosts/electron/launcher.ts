import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installedPath } from '../../../native/installation.ts';
import { homePath } from '../../formats/files/home.ts';
import { launchArgument, type LaunchRequest } from './launch-request.ts';

// Starts Electron from the command line. This file runs in plain Node.

const DOWNLOAD_LIMIT_MS = 300_000;

/** After a failed download we start at once for this long, instead of failing again each time. */
const DOWNLOAD_PAUSE_MS = 86_400_000;

/** An Electron that fails this soon never showed its window. */
const START_MS = 10_000;

export function hasDisplay(platform: string, environment: NodeJS.ProcessEnv): boolean {
  if (platform === 'darwin' || platform === 'win32') return !environment.SSH_CONNECTION;
  return Boolean(environment.DISPLAY || environment.WAYLAND_DISPLAY);
}

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Importing the package would tell us too, but would start a download with no limit. */
function binaryIn(folder: string): string | undefined {
  const note = join(folder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8') : 'electron';
  const path = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  return existsSync(path) ? path : undefined;
}

async function download(folder: string, signal: AbortSignal): Promise<string | undefined> {
  const failure = homePath('electron-download-failed');
  const failedAt = statSync(failure, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - failedAt < DOWNLOAD_PAUSE_MS) return undefined;
  if (process.stderr.isTTY) process.stderr.write("Fetching Electron's binary…");
  const options = { stdio: 'ignore', timeout: DOWNLOAD_LIMIT_MS, signal } as const;
  await once(spawn(process.execPath, [join(folder, 'install.js')], options), 'exit').catch(
    () => [],
  );
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  const binary = binaryIn(folder);
  if (!binary && !signal.aborted) {
    mkdirSync(homePath(), { recursive: true });
    writeFileSync(failure, '');
  }
  return binary;
}

/** Shows the window until it is closed. Where that cannot be done, returns the reason. */
export async function showWindow(
  request: LaunchRequest,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (!hasDisplay(process.platform, process.env)) return 'There is no display';
  const folder = electronPackage();
  if (!folder) return 'Electron is not installed';
  const binary = binaryIn(folder) ?? (await download(folder, signal));
  if (signal.aborted) return undefined;
  if (!binary) return 'Electron\'s binary is missing ("npx install-electron" fetches it)';
  const startedAt = Date.now();
  const electron = spawn(binary, [installedPath(), launchArgument(request)], {
    stdio: process.env.FRINGEWORKS_DEBUG ? 'inherit' : 'ignore',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    signal,
  });
  const [code] = (await once(electron, 'exit').catch(() => [1])) as [number | null];
  if (code === 0 || signal.aborted) return undefined;
  const fault = Date.now() - startedAt < START_MS ? 'could not start' : 'stopped unexpectedly';
  return `Electron ${fault} (FRINGEWORKS_DEBUG=1 shows why)`;
}
