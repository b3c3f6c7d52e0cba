import { spawn } from 'node:child_process';
import { scratchBeside } from '../../formats/files/staging.ts';

/** Waits for its input to close, which the death of this process also does. */
const SCRIPT = 'read -r _; rm -rf -- "$@"';

/**
 * Removes a temporary output even if this process is killed outright, or when the returned function
 * is called. Windows has no shell for it, and relies on the sweep before the next output.
 */
export function removeWhenAbandoned(temporary: string): () => void {
  if (process.platform === 'win32') return () => undefined;
  const janitor = spawn(
    '/bin/sh',
    ['-c', SCRIPT, 'fringeworks-janitor', temporary, scratchBeside(temporary)],
    {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    },
  );
  janitor.on('error', () => undefined).unref();
  return () => janitor.stdin.destroy();
}
