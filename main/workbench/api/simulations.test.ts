import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openGains } from '../../formats/gain-formats.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { startClient } from '../testing/client.ts';

const sampling = {
  startJd: 2460995.4,
  timeCount: 2,
  integrationTime: 10,
  startFrequency: 150e6,
  channelCount: 2,
  channelWidth: 1e6,
};
const setUp = { telescope: 'hera', antennaCount: 3, sampling };

test('the command for an unchanged set-up is given without another folder', async () => {
  const { folder, ask } = await startClient();
  const commandFor = async (change: object) =>
    (await ask('POST /api/simulations/command', { name: 'trial', setUp: { ...setUp, ...change } }))
      .command;
  const first = await commandFor({});
  expect(await commandFor({ antennaCount: 4 })).toContain('trial-2');
  expect(await commandFor({})).toBe(first);
  expect(readdirSync(join(folder, 'products'))).toEqual(['trial', 'trial-2']);
});

test('a target, corruptions and a format reach the files of a simulation', async () => {
  const { folder, workbench, ask } = await startClient();
  const target = { ra: 0.88, dec: -0.65, mount: 'alt-az' };
  const corruptions = { gainSpread: 0.1, rotatedFeeds: '166x', seed: 3 };
  const { id } = await ask('POST /api/simulations', {
    name: 'trial',
    setUp: { ...setUp, antennaCount: 37, target, corruptions },
    extension: '.uvfits',
    savesGains: true,
  });
  await workbench.current.whenIdle();
  expect(await ask('GET /api/runs/:id', undefined, id)).toMatchObject({
    state: 'done',
    error: null,
  });
  const data = openVisibilities(join(folder, 'products', 'trial', 'trial.uvfits'));
  const gains = openGains(join(folder, 'products', 'trial', 'trial-gains.calh5'));
  for (const dataset of [data, gains]) dataset.close();
  expect(data.metadata.phaseCentres).toMatchObject([
    { ra: expect.closeTo(0.88, 9), dec: expect.closeTo(-0.65, 9) },
  ]);
  expect(gains.metadata.antennas).toHaveLength(37);
});
