import { Command } from 'commander';
import { allTasks, findTask } from '../../tasks/framework/catalogue.ts';
import type { Task } from '../../tasks/framework/task.ts';
import { VERSION } from '../../tasks/framework/version.ts';
import { addDemoCommand } from './demo-command.ts';
import { addOpenAction, meansOpen } from './open-command.ts';
import { addPipelineFromCommand } from './pipeline-from-command.ts';
import { addPipelineWatchCommand } from './pipeline-watch-command.ts';
import { addServeCommand } from './serve-command.ts';
import { addTaskCommand } from './task-command.ts';

const OVERVIEW = `
With no command, Fringeworks opens its window: on the project given, or else on
the last one, or the demo.

Example:
  fringeworks my-project`;

function newProgram(): Command {
  return new Command('fringeworks')
    .description('Plan, simulate, review and reduce radio interferometer observations')
    .usage('[project] | <command> [options]')
    .version(VERSION)
    .addHelpText('after', OVERVIEW)
    .exitOverride();
}

export function programWith(tasks: Task[]): Command {
  const program = newProgram();
  addServeCommand(program);
  addDemoCommand(program);
  for (const task of tasks) addTaskCommand(program, task);
  if (tasks.some(({ name }) => name.startsWith('pipeline '))) {
    addPipelineFromCommand(program);
    addPipelineWatchCommand(program);
  }
  return program;
}

/** Holds only what these words need, so that a command starts without loading every task. */
export async function programFor(words: string[]): Promise<Command> {
  const [first = '', second = ''] = words;
  const task = (await findTask(`${first} ${second}`)) ?? (await findTask(first));
  const named = programWith(task ? [task] : []);
  if (named.commands.some((command) => command.name() === first)) return named;
  if (!meansOpen(words)) return programWith(await allTasks());
  const program = newProgram();
  addOpenAction(program);
  return program;
}
