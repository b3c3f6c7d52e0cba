// One waiting shell removes this process's temporary outputs if it is killed outright. It is kept
// between jobs, since each fork of a large process makes it fault in all of its pages again.
import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { scratchBeside } from '../../formats/files/staging.ts';

/**
 * Gathers a path from each line, forgets all at a blank one, and acts when its input closes. A line
 * is whole only if it ends in a tab. The shell's own `read` would take a system call for each byte.
 */
const SCRIPT = String.raw`
awk '/^$/ { n = 0 } sub(/\t$/, "") { held[n++] = $0 } END { while (n > 0) print held[--n] }' |
while IFS= read -r line; do rm -rf -- "$(printf %b "$line")"; done`;

const guarded = new Set<string>();
let janitor: Socket | undefined;
let releasedCount = 0;

const lineOf = (path: string): string =>
  `${path.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\t', '\\t')}\t\n`;

const linesOf = (temporaries: Iterable<string>): string =>
  [...temporaries].map((path) => lineOf(path) + lineOf(scratchBeside(path))).join('');

function startJanitor(): Socket {
  const shell = spawn('/bin/sh', ['-c', SCRIPT, 'fringeworks-janitor'], {
    cwd: '/',
    env: { ...process.env, LC_ALL: 'C' },
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const input = shell.stdin as Socket;
  const forget = (): void => {
    if (janitor === input) janitor = undefined;
  };
  shell.on('error', forget).on('exit', forget).unref();
  input.on('error', forget).unref().write(linesOf(guarded));
  return input;
}

/**
 * Guards an absolute path until the returned function is called. Windows has no shell for it, and
 * relies on the sweep before the next output.
 */
export function removeWhenAbandoned(temporary: string): () => void {
  if (process.platform === 'win32') return () => undefined;
  (janitor ??= startJanitor()).write(linesOf([temporary]));
  guarded.add(temporary);
  return () => {
    guarded.delete(temporary);
    if (++releasedCount < guarded.size) return;
    releasedCount = 0;
    janitor?.write(`\n${linesOf(guarded)}`);
  };
}
