import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { smallSeason } from '../../tasks/watching/testing/small-season.ts';
import { startClient } from '../testing/client.ts';

const PATIENCE = { timeout: 50_000, interval: 100 };

test('a remembered watch runs a file once it is whole, and not before', async () => {
  const { root, folder, workbench, ask } = await startClient();
  const { raw } = smallSeason(folder, ['1/a']);
  const whole = readFileSync(raw('1/a'));
  writeFileSync(raw('1/a'), whole.subarray(0, 4000));
  await ask('POST /api/watches', { pipeline: 'pipeline.yaml', settleSeconds: 0 });
  await workbench.create(join(root, 'other'));
  expect(await ask('GET /api/watches')).toEqual([]);
  await workbench.open(folder);

  const arriving = async () => (await ask('GET /api/watches'))[0].arriving.map(({ path }) => path);
  const runs = async () =>
    (await ask('GET /api/project')).runs.map(({ task, state }) => `${task} ${state}`);
  await expect.poll(arriving, PATIENCE).toEqual(['raw/1/a.uvh5']);
  expect(await runs()).toEqual([]);

  appendFileSync(raw('1/a'), whole.subarray(4000));
  await expect.poll(runs, PATIENCE).toEqual(['convert done', 'convert done', 'run done']);
  expect(existsSync(join(folder, 'out', '1.uvh5'))).toBe(true);
  expect(await ask('POST /api/watches/stop', { pipeline: 'pipeline.yaml' })).toEqual([]);
}, 120_000);
