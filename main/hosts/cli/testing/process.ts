import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { installedPath } from '../../../../native/installation.ts';

// These tests run the built command, as a user does. `npm test` builds it first.

const BIN = installedPath('bin', 'fringeworks.js');

/** What the command does under a Node that is too old. */
const HAND_OVER = `import { handOver } from '${pathToFileURL(installedPath('bin', 'runtime.js'))}';
  handOver(process.execPath, process.argv.slice(1));`;

interface Options {
  isHandedOver?: boolean;
  env?: NodeJS.ProcessEnv;
}

export function start(cwd: string, words: string[], { isHandedOver, env }: Options = {}) {
  const launcher = isHandedOver ? ['--input-type=module', '-e', HAND_OVER] : [];
  const child = spawn(process.execPath, [...launcher, BIN, ...words], {
    cwd,
    env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'test', ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (printed.stdout += text));
  child.stderr.on('data', (text) => (printed.stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...printed }));
  const firstLine = async () => {
    if (!printed.stdout) await Promise.race([once(child.stdout, 'data'), ended]);
    if (!printed.stdout) throw new Error(printed.stderr);
    return printed.stdout.split('\n')[0];
  };
  return { child, ended, firstLine };
}

export const run = (...given: Parameters<typeof start>) => start(...given).ended;

export async function projectAt(url: string) {
  return (await fetch(url.replace('/?', '/api/project?'))).json();
}
