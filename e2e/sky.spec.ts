import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { readSky } from '../main/formats/sky-formats.ts';
import { openVisibilities } from '../main/formats/visibility-formats.ts';
import { test } from './testing/application.ts';
import { writeNoise } from './testing/files.ts';
import { canvasOf, pictureOf } from './testing/plots.ts';

const HEADER = 'SOURCE_ID\tRA_ICRS [deg]\tDec_ICRS [deg]\tFlux [Jy]\tFrequency [Hz]';

function firstSample(path: string) {
  const dataset = openVisibilities(path);
  const [real] = dataset.read({ rows: Int32Array.of(0) }).data;
  dataset.close();
  return real;
}

test("a catalogue's edits are undone, kept, simulated and exported, and its file is not touched", async ({
  application,
}) => {
  const { page } = application;
  const path = join(application.folder, 'few.txt');
  const text = [
    HEADER,
    'north\t50\t-20\t2\t1e8',
    'south\t50\t-40\t6\t1e8',
    'west\t40\t-30\t20\t1e8',
  ].join('\n');
  writeFileSync(path, text);
  await application.goTo('Sky');
  await application.choose(path, () =>
    application.field('Sky').selectOption({ label: 'Choose a catalogue…' }),
  );
  const rows = () => application.panel('Catalogue').locator('tbody tr');
  await application.button('Name').click();
  await expect(rows()).toHaveText([/north/, /south/, /west/]);

  await application.button('south').click();
  await application.type('I (Jy)', '8');
  await application.button('west').click();
  await expect(application.field('Name')).toHaveValue('west');
  await application.button('Delete').click();
  await expect(rows()).toHaveCount(2);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(rows()).toHaveCount(3);
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await application.button('Add a source').click();
  await expect(application.field('Name')).toHaveValue('new_1');
  await application.type('Spectral index', '0');
  await application.restart();
  await application.field('Search by name').fill('TH');
  await expect(rows()).toHaveText([/north/, /south/]);

  await application.button('Export…').click();
  await application.type('New file', 'edited.txt');
  await application.button('Run').click();
  await application.showing('Project');
  const exported = readSky(join(application.project, 'products', 'edited.txt'));
  expect(exported.names).toEqual(['north', 'south', 'new_1']);

  // Through a uniform beam, an autocorrelation's xx is half of all the flux that is up.
  await application.goTo('Simulate');
  await application.type('Integrations', '2');
  await application.field('Beam').selectOption({ label: 'Uniform' });
  for (const label of ['Copy as command', 'Copied']) await application.button(label).click();
  await application.button('Copy as command').waitFor();
  expect(readdirSync(join(application.project, 'products'))).not.toContain('simulation-2');
  await application.type('Name', 'edited');
  await application.button('Run').click();
  await application.button('Open in Review').waitFor();
  const output = join(application.project, 'products', 'edited', 'edited.uvh5');
  expect(firstSample(output)).toBeCloseTo((2 + 8 + 1) / 2, 4);
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('the beam viewer measures a dish, and steers a tile', async ({ application }) => {
  await application.goTo('Sky');
  await application.page.getByRole('radio', { name: 'Beam viewer' }).check();
  await application.field('Beam').selectOption({ label: 'Airy' });
  await application.type('Frequency', '200');
  // 1.029 λ / D
  const inspector = application.page.getByRole('complementary');
  await expect(inspector).toContainText(/6\.3[12]° across/);
  await canvasOf(application, 'Cuts').hover();
  await expect(application.readout).toContainText('dB');

  await application.field('Beam').selectOption({ label: 'MWA analytic' });
  await application.field('Azimuth').fill('90');
  await application.field('Elevation').fill('70');
  await expect(inspector).toContainText(/azimuth 90\.0°\s*elevation 7[01]\.\d°/);
  await application.showing('Sky');
  const whole = await pictureOf(canvasOf(application, 'Lobe'));
  await application.field('E–W dipole 6').uncheck();
  await expect
    .poll(async () => (await pictureOf(canvasOf(application, 'Lobe'))) === whole)
    .toBe(false);
});

test('one action simulates a twin, and shows it against the data', async ({ application }) => {
  const path = writeNoise(application.folder, 'noise.uvh5');
  await application.addDataset(path);
  await application.goTo('Project');
  await application.button('Simulate a twin').click();
  await application.showing('Review');
  await expect(application.page.getByRole('main')).toContainText('noise-twin.uvh5');
  const [data, twin] = [path, join(application.project, 'products', 'noise-twin.uvh5')].map(
    (file) => openVisibilities(file),
  );
  expect(twin.metadata.rows.timeJd).toEqual(data.metadata.rows.timeJd);
  expect(twin.read().data[0]).toBeGreaterThan(0);
  for (const dataset of [data, twin]) dataset.close();
});
