import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { openVisibilities } from '../main/formats/visibility-formats.ts';
import { itrfOffsetToEnu } from '../main/science/astrometry/site.ts';
import { type Application, test } from './testing/application.ts';
import { canvasOf, expectSample, pictureOf } from './testing/plots.ts';

/** Sweeps the pointer in from one side of the layout until it is over an antenna, and clicks it. */
async function clickOutermost(application: Application, side: 'left' | 'right') {
  const { page, readout } = application;
  const { x, y, width, height } = (await canvasOf(application, 'Layout').boundingBox())!;
  for (let inset = 20; inset < width / 2; inset += 30) {
    await page.mouse.move(side === 'left' ? x + inset : x + width - inset, y + height / 2);
    const [, number] = /^Antenna (\d+)/.exec((await readout.textContent())!) ?? [];
    if (number === undefined) continue;
    await page.mouse.down();
    await page.mouse.up();
    return Number(number);
  }
  throw new Error(`No antenna lies on the ${side}.`);
}

/** xy of a baseline, straight from the file, and how far east the baseline runs. */
function storedSample(path: string, [first, second]: number[], time: number, channel: number) {
  const dataset = openVisibilities(path);
  const { rows, polarizations, telescope } = dataset.metadata;
  const isReversed = first > second;
  const [low, high] = isReversed ? [second, first] : [first, second];
  const row = [...rows.antenna1.keys()].filter(
    (at) => rows.antenna1[at] === low && rows.antenna2[at] === high,
  )[time];
  const { data } = dataset.read({
    rows: Int32Array.of(row),
    channels: Int32Array.of(channel),
    polarizations: Int32Array.of(polarizations.indexOf(isReversed ? 'yx' : 'xy')),
  });
  dataset.close();
  const eastOf = (wanted: number) =>
    itrfOffsetToEnu(
      telescope.site,
      telescope.antennas.find(({ number }) => number === wanted)!.position,
    )[0];
  return {
    real: data[0],
    imaginary: isReversed ? -data[1] : data[1],
    east: eastOf(second) - eastOf(first),
  };
}

test('a simulation is run, picked in 3D, read out, and found again after a restart', async ({
  application,
}) => {
  await application.goTo('Simulate');
  await application.type('Inner antennas', '7');
  await application.type('Start (UTC)', '2025-03-01 22:00');
  await application.type('Integrations', '8');
  await application.type('First channel', '0.12 GHz');
  await application.type('Channels', '10');
  await application.field('Beam').selectOption({ label: 'Short dipole' });
  await expect(application.page.getByText('28 baselines × 8 times × 10 channels')).toBeVisible();
  await application.button('Run').click();
  await application.button('Open in Review').click();
  await application.showing('Review');

  await application.goTo('Array');
  const baseline = [
    await clickOutermost(application, 'right'),
    await clickOutermost(application, 'left'),
  ];
  await application.button('Review this baseline').click();
  await application.page.getByRole('radio', { name: 'xy' }).check();
  await expect(application.panel('Phase')).toContainText(`${baseline.join('–')} xy`);

  const output = join(application.project, 'products', 'simulation', 'simulation.uvh5');
  const { east, ...value } = storedSample(output, baseline, 2, 7);
  expect(east, 'east is on the right of the layout').toBeLessThan(-10);
  const sample = { place: [7.5 / 10, 2.5 / 8] as [number, number], channel: 7, ...value };
  await expectSample(application, sample);
  await expect(application.readout).toContainText('22:04:00.0 UTC');
  await expect(application.readout).toContainText('127 MHz');

  await application.field('Colours').selectOption('magma');
  await canvasOf(application, 'Amplitude').press('+');
  await application.showing('Review');
  const before = await pictureOf(canvasOf(application, 'Amplitude'));

  await application.restart();
  await application.showing('Review');
  expect((await pictureOf(canvasOf(application, 'Amplitude'))) === before).toBe(true);
  await canvasOf(application, 'Amplitude').press('0');
  await expectSample(application, sample);
  await application.goTo('Simulate');
  await expect(application.field('First channel')).toHaveValue('120 MHz');
  await application.goTo('Project');
  await application.panel('Runs').getByRole('button', { name: 'simulate' }).click();
  await expect(application.page.getByRole('complementary')).toContainText(
    /fringeworks simulate .*obsparam\.yaml/,
  );
});

test('a cancelled run leaves no data, and a project that opens', async ({ application }) => {
  const catalogue = join(application.folder, 'crowd.txt');
  const sources = Array.from(
    { length: 30_000 },
    (_, at) => `s${at}\t${at % 100}\t${(at % 61) - 60}\t1\t1e8`,
  );
  const header = 'SOURCE_ID\tRA_ICRS [deg]\tDec_ICRS [deg]\tFlux [Jy]\tFrequency [Hz]';
  writeFileSync(catalogue, [header, ...sources].join('\n'));
  await application.goTo('Simulate');
  await application.type('Integrations', '400');
  await application.choose(catalogue, () =>
    application.field('Sky').selectOption({ label: 'Choose a catalogue…' }),
  );
  await expect(application.page.getByText('30,000 sources')).toBeVisible();
  await application.button('Run').click();
  const statusBar = application.page.getByRole('contentinfo');
  await expect(statusBar).toContainText(/\d %/);
  await statusBar.getByRole('button', { name: 'Cancel simulate' }).click();
  await expect(application.panel('Result')).toContainText('cancelled');
  expect(readdirSync(join(application.project, 'products', 'simulation')).join()).not.toContain(
    'uvh5',
  );

  await application.goTo('Project');
  await application.restart();
  await expect(application.panel('Runs')).toContainText('cancelled');
});

test('bad input is explained at its field, and edits can be undone', async ({
  application,
  host,
}) => {
  await application.goTo('Simulate');
  await application.type('First channel', '150 furlongs');
  await expect(application.field('First channel')).toHaveAccessibleDescription(/150 MHz/);
  await application.type('First channel', '150');
  await expect(application.field('First channel')).toHaveValue('150 MHz');
  await application.page.keyboard.press('ControlOrMeta+z');
  await expect(application.field('First channel')).toHaveValue('100 MHz');
  await application.page.keyboard.press('ControlOrMeta+Shift+z');
  await expect(application.field('First channel')).toHaveValue('150 MHz');

  await application.button('Copy as command').click();
  await expect(application.button('Copied')).toBeVisible();
  if (host === 'serve') {
    const command = await application.page.evaluate(() => navigator.clipboard.readText());
    expect(existsSync(/^fringeworks simulate '?(.+?\.yaml)/.exec(command)![1])).toBe(true);
  }

  const obsparam = join(application.folder, 'broken.yaml');
  writeFileSync(obsparam, 'freq:\n  Nfreqs: 4\n  Nfreqs: 5\n');
  await application.choose(obsparam, () =>
    application.field('Set-up').selectOption({ label: 'Choose an obsparam…' }),
  );
  await expect(application.field('Set-up')).toHaveAccessibleDescription(/broken\.yaml, line 3/);
  await expect(application.button('Run')).toBeDisabled();
});
