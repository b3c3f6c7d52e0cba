import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { Project } from '../../workbench/project/project.ts';
import { obsparamIn, partialsIn, PATIENTLY } from '../../workbench/testing/simulations.ts';
import { start } from './testing/process.ts';

test.skipIf(process.platform === 'win32').each([
  { signal: 'SIGINT', isHandedOver: false, code: 1, state: 'cancelled' },
  { signal: 'SIGINT', isHandedOver: true, code: 1, state: 'cancelled' },
  { signal: 'SIGKILL', isHandedOver: true, code: null, state: 'cancelled' },
  { signal: 'SIGKILL', isHandedOver: false, code: null, state: 'interrupted' },
] as const)(
  '$signal (handed over: $isHandedOver) ends a simulation as $state, with no output',
  async ({ signal, isHandedOver, code, state }) => {
    const folder = scratchFolder();
    const outputs = join(folder, 'out');
    mkdirSync(outputs);
    const words = ['simulate', obsparamIn(folder, 'long'), '-o', 'out/x.uvh5', '--project', 'p'];
    const { child, ended } = start(folder, words, { isHandedOver });
    await expect.poll(() => partialsIn(outputs), PATIENTLY).toHaveLength(1);

    child.kill(signal);
    expect(await ended).toMatchObject({ code, stdout: '' });

    await expect.poll(() => readdirSync(outputs), PATIENTLY).toEqual([]);
    const project = Project.open(join(folder, 'p'));
    expect(project.runs.list()).toMatchObject([{ task: 'simulate', state, outputs: [] }]);
    expect(await project.files.list()).toEqual([]);
    project.close();
  },
);
