import { CommanderError } from 'commander';
import { CancelledError, InputError, messageOf, UsageError } from '../../science/errors.ts';
import { programFor } from './program.ts';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isExpected = error instanceof InputError || error instanceof CancelledError;
  const detail = process.env.FRINGEWORKS_DEBUG && error instanceof Error ? error.stack : undefined;
  const hint = isExpected
    ? ''
    : '\nThis is a fault in Fringeworks. FRINGEWORKS_DEBUG=1 shows where.';
  process.stderr.write(`${detail ?? messageOf(error) + hint}\n`);
  return error instanceof UsageError ? 2 : 1;
}

// A reader that leaves early, as `head` does, is no fault of the command.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
}

try {
  const words = process.argv.slice(2);
  await (await programFor(words)).parseAsync(words, { from: 'user' });
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
