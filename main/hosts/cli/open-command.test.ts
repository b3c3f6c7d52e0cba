import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseFile } from '../../workbench/testing/files.ts';
import { obsparamIn } from '../../workbench/testing/simulations.ts';
import { parseLaunch } from '../electron/launch-request.ts';
import { misfitOf } from '../../workbench/demo/testing/misfit.ts';
import { projectAt, run, start } from './testing/process.ts';

const ADDRESS = /^http:\/\/127\.0\.0\.1:\d+\/\?token=\w+$/;

const ownHome = (folder: string) => ({ env: { FRINGEWORKS_HOME: join(folder, 'home') } });

test('serve prints its address first, shows what another process records, and stops cleanly', async () => {
  const folder = scratchFolder();
  const server = start(folder, ['serve', 'survey', '--port', '0']);
  const url = await server.firstLine();
  expect(url).toMatch(ADDRESS);
  const events = (await fetch(url.replace('/?', '/api/events?'))).body!.pipeThrough(
    new TextDecoderStream(),
  );
  const words = ['simulate', obsparamIn(folder, 'short'), '-o', 'x.uvh5', '--project', 'survey'];
  expect((await run(folder, words)).code).toBe(0);
  for await (const text of events) if (text.includes('"state":"done"')) break;
  expect(await projectAt(url)).toMatchObject({ name: 'survey', files: [{ name: 'x.uvh5' }] });
  server.child.kill('SIGTERM');
  expect(await server.ended).toEqual({ code: 0, stdout: `${url}\n`, stderr: '' });
  expect(readdirSync(join(folder, 'survey'))).toEqual(['products', 'project.sqlite']);
});

test.each([
  ['.', /expected a project/],
  ['thesis.tex', /thesis.tex: /],
])('%s, which is neither a project nor data, is refused', async (word, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'thesis.tex'), '');
  const { code, stderr } = await run(folder, ['serve', word, '--port', '0']);
  expect([code, readdirSync(folder)]).toEqual([1, ['thesis.tex']]);
  expect(stderr).toMatch(message);
});

test('with no display it says so in a line and serves; a data file joins the last project', async () => {
  const folder = scratchFolder();
  noiseFile(join(folder, 'night.uvh5'));
  for (const [word, files] of [
    ['./survey', []],
    ['night.uvh5', [{ name: 'night.uvh5' }]],
  ] as const) {
    const { child, ended, firstLine } = start(folder, [word], ownHome(folder));
    expect(await projectAt(await firstLine())).toMatchObject({ name: 'survey', files });
    child.kill('SIGINT');
    expect((await ended).stderr).toBe('There is no display, so open this address in a browser:\n');
  }
});

/** Settings under which a shell script stands in for Electron's binary. */
function withElectron(folder: string, script: string) {
  mkdirSync(join(folder, 'electron'));
  writeFileSync(join(folder, 'electron', 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { env: { DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: join(folder, 'electron') } };
}

test.skipIf(process.platform !== 'linux')(
  'Electron is given the project and the resources',
  async () => {
    const folder = scratchFolder();
    const options = withElectron(folder, 'printf %s "$2" > given');
    expect(await run(folder, ['./a b', '--threads', '3'], options)).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
    const given = readFileSync(join(folder, 'given'), 'utf8');
    expect(parseLaunch([given], '/')).toEqual({ paths: [join(folder, 'a b')], threads: 3 });
  },
);

test.skipIf(process.platform !== 'linux')(
  'an Electron that cannot start gives way to a browser',
  async () => {
    const folder = scratchFolder();
    const { child, ended, firstLine } = start(folder, ['./p'], withElectron(folder, 'exit 133'));
    expect(await firstLine()).toMatch(ADDRESS);
    child.kill('SIGINT');
    expect((await ended).stderr).toMatch(/^Electron could not start.*browser:\n$/);
  },
);

test('the demo holds a simulation of each telescope, and is not built over anything unasked', async () => {
  const folder = scratchFolder();
  const built = await run(folder, ['demo', '-o', 'shown', '--json', '--project', 'log']);
  expect([built.code, built.stderr.includes('Warning')]).toEqual([0, false]);
  expect(JSON.parse(built.stdout).files.map(existsSync)).toEqual([true, true]);
  const served = (name: string) =>
    start(folder, ['serve', name, '--port', '0']).firstLine().then(projectAt);
  const { files, runs } = await served('shown');
  expect(files.slice(0, 2)).toMatchObject([
    { summary: { telescope: 'HERA' } },
    { summary: { telescope: 'MWA' } },
  ]);
  expect(new Set(runs.map(({ state }) => state))).toEqual(new Set(['done']));
  expect(runs.slice(0, 2)).toMatchObject([{ task: 'pspec' }, { task: 'lstbin' }]);
  const { binned } = JSON.parse(built.stdout);
  // The sky is 13 Jy and the noise 0.2 Jy, so gains that were 1 % wrong would give 1.4.
  expect(Math.abs(misfitOf(binned) - 1)).toBeLessThan(0.1);
  expect((await served('log')).runs).toMatchObject([
    { command: `fringeworks demo --output ${join(folder, 'shown')}` },
  ]);
  expect(await run(folder, ['demo', '-o', 'shown'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--overwrite/),
  });
});

test('the first start opens the demo', async () => {
  const folder = scratchFolder();
  const project = await projectAt(await start(folder, [], ownHome(folder)).firstLine());
  expect(project.name).toBe('Demo');
  expect(new Set(project.files.map(({ state }) => state))).toEqual(new Set(['ready']));
});
