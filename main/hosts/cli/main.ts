import { Command, CommanderError } from 'commander';
import { CancelledError, InputError, messageOf, UsageError } from '../../science/errors.ts';
import { allTasks, findTask } from '../../tasks/framework/catalogue.ts';
import type { Task } from '../../tasks/framework/task.ts';
import { VERSION } from '../../tasks/framework/version.ts';
import { addServeCommand } from './serve-command.ts';
import { addTaskCommand } from './task-command.ts';

/** Only the task that is named, where one is, so that a command starts without loading the rest. */
async function tasksFor([first = '', second = '']: string[]): Promise<Task[]> {
  const task = (await findTask(`${first} ${second}`)) ?? (await findTask(first));
  return task ? [task] : allTasks();
}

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

async function main(words: string[]): Promise<void> {
  const program = new Command('fringeworks')
    .description('Plan, simulate, review and reduce radio interferometer observations')
    .version(VERSION)
    .exitOverride();
  for (const task of await tasksFor(words)) addTaskCommand(program, task);
  addServeCommand(program);
  await program.parseAsync(words, { from: 'user' });
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
