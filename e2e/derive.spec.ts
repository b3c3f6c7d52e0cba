import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { openVisibilities } from '../main/formats/visibility-formats.ts';
import { test } from './testing/application.ts';
import { writeNoise } from './testing/files.ts';

function contentOf(path: string) {
  const dataset = openVisibilities(path);
  const block = dataset.read();
  dataset.close();
  return { ...dataset.metadata, ...block };
}

test('a dropped folder is one dataset, from which a file is derived', async ({ application }) => {
  const { page } = application;
  const night = join(application.folder, 'first night');
  mkdirSync(night);
  const early = writeNoise(night, 'early.uvh5');
  writeNoise(night, 'late.uvh5', { startJd: 2459000.26 });
  await application.drop(night);
  await application.showing('Review');
  await application.goTo('Project');
  await expect(application.panel('Files').getByRole('row')).toHaveText([
    /Name/,
    /first night.*4 antennas, 6 times, 5 channels/,
  ]);

  await application.button('Derive…').click();
  await application.type('Antennas', '3, eleven');
  await expect(application.field('Antennas')).toHaveAccessibleDescription(/antenna numbers/);
  await application.type('Antennas', '99');
  await application.button('Run').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('99');
  await application.type('Antennas', '');
  await application.type('Baselines', '0_3');
  await application.type('Polarizations', 'xy');
  await application.type('Integrations', '0:3');
  await application.button('Run').click();

  const inspector = page.getByRole('complementary');
  await expect(inspector).toContainText(
    /first night-part\.uvh5.*Came from\s*Run 2: convert\s*2 original files\s*first night/s,
  );
  const source = contentOf(early);
  const expected = [...source.rows.antenna1.keys()]
    .filter((row) => source.rows.antenna1[row] === 0 && source.rows.antenna2[row] === 3)
    .flatMap((row) => [0, 1, 2, 3, 4].map((channel) => 2 * (4 * (5 * row + channel) + 2)))
    .flatMap((at) => [source.data[at], source.data[at + 1]]);
  const derived = contentOf(join(application.project, 'products', 'first night-part.uvh5'));
  expect([...derived.data]).toEqual(expected);
});

test('the palette opens a form for any task', async ({ application }) => {
  await application.addDataset(writeNoise(application.folder, 'noise.uvh5'));
  await application.page.keyboard.press('ControlOrMeta+k');
  await application.type('Find a command', 'run redundancy groups');
  await application.button('Run').click();
  await expect(application.page.getByRole('dialog').getByRole('status')).toContainText(
    '10 baselines in 7 groups',
  );
});
