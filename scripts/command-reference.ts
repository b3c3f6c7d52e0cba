import { writeFileSync } from 'node:fs';
import { type Argument, Command, type Option } from 'commander';
import { format, resolveConfig } from 'prettier';
import { DEMO_EXAMPLE } from '../main/hosts/cli/demo-command.ts';
import { programWith } from '../main/hosts/cli/program.ts';
import { SERVE_EXAMPLE } from '../main/hosts/cli/serve-command.ts';
import { addSharedOptions } from '../main/hosts/cli/shared-options.ts';
import { allTasks } from '../main/tasks/framework/catalogue.ts';
import { installedPath } from '../native/installation.ts';

// Writes docs/commands.md from the commands themselves: npx node scripts/command-reference.ts

const tasks = await allTasks();
const sharedOptions = addSharedOptions(new Command()).options;
const examples = new Map([
  ['serve', SERVE_EXAMPLE],
  ['demo', DEMO_EXAMPLE],
  ...tasks.map(({ name, example }) => [name, example] as const),
]);

const INTRODUCTION = `# Commands

<!-- Written by scripts/command-reference.ts. Edit the tasks, and run it again. -->

\`fringeworks [PROJECT]\` opens the window on a [project](projects.md), or else on the last one or
the demo. Without a display or Electron's binary it says so and acts as \`serve\`. In a clone, the
command is \`bin/fringeworks.js\`, and \`npm link\` puts it on your path.

Input formats are told by content and output formats by extension. An output appears only once it
is whole, and an input is never replaced. Progress and warnings go to standard error. The exit code
is 0 on success, 1 on bad input, failure or Ctrl-C, and 2 on wrong usage.`;

const SETTINGS = `## Environment

| Variable | Meaning |
| --- | --- |
| \`FRINGEWORKS_HOME\` | the folder for the demo, the list of recent projects and installed tables |
| \`FRINGEWORKS_DEBUG\` | if set, a fault is shown with its stack trace |`;

const cell = (text: string): string => text.replace(/[|<*]/g, '\\$&').replaceAll('\n', ' ');

function table(parameters: readonly (Argument | Option)[]): string {
  const rows = parameters.map((parameter) => {
    const label = 'flags' in parameter ? parameter.flags : parameter.name();
    return `| \`${label}\` | ${cell(parameter.description)} |`;
  });
  return rows.length > 0 ? ['| Parameter | Meaning |', '| --- | --- |', ...rows].join('\n') : '';
}

function sections(command: Command, name = command.name()): string[] {
  if (command.commands.length > 0) {
    return command.commands.flatMap((inner) => sections(inner, `${name} ${inner.name()}`));
  }
  const own = command.options.filter(
    ({ flags }) => !sharedOptions.some((one) => one.flags === flags),
  );
  return [
    `## ${name}`,
    `${command.description()}.`,
    `\`fringeworks ${name} ${command.usage()}\``,
    table([...command.registeredArguments, ...own]),
    `\`\`\`sh\n${examples.get(name)}\n\`\`\``,
  ];
}

const page = [
  INTRODUCTION,
  '## Options of every command',
  table(sharedOptions),
  ...programWith(tasks).commands.flatMap((command) => sections(command)),
  SETTINGS,
].join('\n\n');

const filepath = installedPath('docs', 'commands.md');
writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
