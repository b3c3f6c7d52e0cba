import { Argument, type Command, Option } from 'commander';
import {
  type Field,
  fieldsOf,
  type GivenParameters,
  parseParameters,
} from '../../tasks/framework/parameters.ts';
import type { Task } from '../../tasks/framework/task.ts';
import { addSharedOptions, type SharedOptions } from './shared-options.ts';
import { runInTerminal } from './terminal.ts';

function argumentOf({ name, description, isList, isRequired }: Field): Argument {
  const label = isList ? `${name}...` : name;
  return new Argument(isRequired ? `<${label}>` : `[${label}]`, description);
}

function optionOf(field: Field): Option {
  const { name, flag, description, type } = field;
  if (type === 'boolean') {
    return new Option(field.default === true ? flag.replace('--', '--no-') : flag, description);
  }
  const value = `<${field.role ? 'file' : type === 'number' ? 'number' : 'value'}${field.isList ? '...' : ''}>`;
  const notes = [
    field.choices?.join(', '),
    field.default === undefined
      ? undefined
      : `default: ${JSON.stringify(field.default).replaceAll('"', '')}`,
  ].filter(Boolean);
  const help = notes.length > 0 ? `${description} (${notes.join('; ')})` : description;
  return new Option(`${name === 'output' ? '-o, ' : ''}${flag} ${value}`, help);
}

/** Text that is not a number stays text, for the schema to refuse by name. */
function typed(field: Field, value: unknown): unknown {
  if (Array.isArray(value))
    return value.length > 0 ? value.map((item) => typed(field, item)) : undefined;
  const isNumeric =
    typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value));
  return field.type === 'number' && isNumeric ? Number(value) : value;
}

function givenParameters(fields: Field[], command: Command): GivenParameters {
  const positional = fields.filter((field) => field.isPositional);
  const entries = fields.map((field) => {
    const value: unknown = field.isPositional
      ? command.processedArgs[positional.indexOf(field)]
      : command.getOptionValue(field.name);
    return [field.name, typed(field, value)] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

async function runTask(
  task: Task,
  parameters: GivenParameters,
  options: SharedOptions,
): Promise<void> {
  // Wrong usage is refused before a thread is started or a project is made.
  parseParameters(task, parameters);
  const { project } = options;
  const result = await runInTerminal(task, options, async (runner, jobOptions) => {
    if (project === undefined) return (await runner.run(task.name, parameters, jobOptions)).result;
    const { startRecordedRun, withRecorder } = await import('../../workbench/recorded-run.ts');
    const job = await withRecorder(
      project,
      runner,
      (recorder) => startRecordedRun(recorder, task, parameters, jobOptions).finished,
    );
    return job.result;
  });
  if (task.isFailure?.(result)) process.exitCode = 1;
}

/** The command for a name of one or two words, such as `sky convert`. */
export function commandNamed(program: Command, name: string): Command {
  const [first, second] = name.split(' ');
  const group =
    program.commands.find((command) => command.name() === first) ?? program.command(first);
  if (!second) return group;
  const command = group.command(second);
  group.description(`The commands ${group.commands.map((one) => one.name()).join(', ')}`);
  return command;
}

export function addTaskCommand(program: Command, task: Task): void {
  const fields = fieldsOf(task);
  const command = commandNamed(program, task.name)
    .description(task.summary)
    .addHelpText('after', `\nExample:\n  ${task.example}`);
  for (const field of fields) {
    if (field.isPositional) command.addArgument(argumentOf(field));
    else command.addOption(optionOf(field));
  }
  addSharedOptions(command).action(() =>
    runTask(task, givenParameters(fields, command), command.opts<SharedOptions>()),
  );
}
