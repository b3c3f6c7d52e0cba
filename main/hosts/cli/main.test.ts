import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { expect, test } from 'vitest';
import { allTasks } from '../../tasks/framework/catalogue.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { Project } from '../../workbench/project/project.ts';
import { noiseFile } from '../../workbench/testing/files.ts';
import { obsparamIn } from '../../workbench/testing/simulations.ts';
import { programWith } from './program.ts';
import { parseMemory } from './shared-options.ts';
import { run } from './testing/process.ts';

test('success is exit 0, and --json prints one document and nothing else', async () => {
  const folder = scratchFolder();
  noiseFile(join(folder, 'a b.uvh5'));
  const { code, stdout, stderr } = await run(folder, [
    'info',
    'a b.uvh5',
    '--json',
    '--threads',
    '1',
    '--memory',
    '2GB',
  ]);
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ format: 'uvh5', antennaCount: 4, baselineCount: 10 });
});

test.each([false, true])(
  'bad input is exit 1 and one line (handed over: %s)',
  async (isHandedOver) => {
    expect(await run(scratchFolder(), ['info', 'absent.uvh5', '--json'], { isHandedOver })).toEqual(
      {
        code: 1,
        stdout: '',
        stderr: 'absent.uvh5: there is no such file or folder.\n',
      },
    );
  },
);

test.each([
  ['simulat', /unknown command 'simulat'[^]*simulate/],
  ['simulat x.yaml -o x.uvh5', /unknown command/],
  ['--json simulat', /A command goes before its options/],
  ['info', /missing required argument/],
  ['info x --loud', /unknown option/],
  ['info x --threads 0', /whole number/],
  ['simulate x.yaml -o x.uvh5 --precision half --project p', /--precision.*"half"/],
  ['serve p --port 70000', /0 to 65535/],
  ['demo', /--output/],
])('wrong usage is exit 2 and makes nothing: %s', async (words, message) => {
  const folder = scratchFolder();
  const { code, stdout, stderr } = await run(folder, words.split(' '));
  expect([code, stdout, readdirSync(folder)]).toEqual([2, '', []]);
  expect(stderr).toMatch(message);
});

test('--help names every command', async () => {
  const { code, stdout } = await run(scratchFolder(), ['--help']);
  expect(code).toBe(0);
  for (const name of ['serve', 'demo', ...(await allTasks()).map((task) => task.name)]) {
    expect(stdout).toContain(`\n  ${name.split(' ')[0]} `);
  }
});

test("every command's help has the shared options, and an example that it accepts", async () => {
  const leaves = (command: Command): Command[] =>
    command.commands.length > 0 ? command.commands.flatMap(leaves) : [command];
  const program = programWith(await allTasks());
  for (const command of leaves(program)) {
    let help = '';
    let accepted: Command | undefined;
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    for (const flag of ['json', 'threads', 'memory', 'overwrite', 'project'])
      expect(help).toContain(`--${flag}`);
    command.action(() => void (accepted = command));
    await program.parseAsync(/Example:\n {2}fringeworks (.*)/.exec(help)![1].split(' '), {
      from: 'user',
    });
    expect(accepted).toBe(command);
  }
});

test('a memory size needs its unit', () => {
  expect(['2GB', '1.5 gb', '512MiB'].map(parseMemory)).toEqual([2e9, 1.5e9, 2 ** 29]);
  for (const text of ['2', '0GB', '-1GB', 'much']) expect(() => parseMemory(text)).toThrow(/unit/);
});

test('an existing output is replaced only with --overwrite', async () => {
  const folder = scratchFolder();
  const words = ['simulate', obsparamIn(folder, 'short'), '-o', 'x.uvh5'];
  writeFileSync(join(folder, 'x.uvh5'), 'precious');
  expect(await run(folder, words)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--overwrite/),
  });
  expect(readFileSync(join(folder, 'x.uvh5'), 'latin1')).toBe('precious');
  const replaced = await run(folder, [...words, '--overwrite', '--json']);
  expect([replaced.code, typeof JSON.parse(replaced.stdout)]).toEqual([0, 'object']);
  expect(readFileSync(join(folder, 'x.uvh5'), 'latin1').slice(1, 4)).toBe('HDF');
});

test('an input is never replaced', async () => {
  const folder = scratchFolder();
  const obsparam = readFileSync(obsparamIn(folder, 'short'), 'utf8');
  writeFileSync(join(folder, 'x.uvh5'), obsparam);
  const { code, stderr } = await run(folder, [
    'simulate',
    'x.uvh5',
    '-o',
    './x.uvh5',
    '--overwrite',
  ]);
  expect([code, readFileSync(join(folder, 'x.uvh5'), 'utf8')]).toEqual([1, obsparam]);
  expect(stderr).toMatch(/inputs are never replaced/);
});

test('commands started together make one project, and each is recorded', async () => {
  const folder = scratchFolder();
  noiseFile(join(folder, 'x.uvh5'));
  const endings = await Promise.all(
    ['x.uvh5', 'x.uvh5', 'x.uvh5', 'absent'].map((file) =>
      run(folder, ['info', file, '--project', 'new/p']),
    ),
  );
  expect(endings.map(({ code }) => code)).toEqual([0, 0, 0, 1]);
  const project = Project.open(join(folder, 'new/p'));
  expect(
    project.runs
      .list()
      .map(({ state }) => state)
      .sort(),
  ).toEqual(['done', 'done', 'done', 'failed']);
  project.close();
});
