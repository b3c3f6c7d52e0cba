import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { type Application, test } from './testing/application.ts';
import { ROOT } from './testing/browsers.ts';
import { writeNoise } from './testing/files.ts';
import { canvasOf, colourAt, expectSample, pictureOf, waterfallPlaces } from './testing/plots.ts';

const realData = process.env.FRINGEWORKS_TEST_DATA ?? join(ROOT, '..', 'shared', 'data');
const hera = join(realData, 'uvh5', 'zen.2458098.45361.HH_downselected.uvh5');

test.describe('with real data', () => {
  test.skip(!existsSync(hera), "HERA's file is not part of the repository");

  test("HERA's file shows the values that h5py reads from it", async ({ application }) => {
    await application.addDataset(hera);
    await application.field('First antenna').selectOption('1');
    await application.field('Second antenna').selectOption('12');
    await application.page.getByRole('radio', { name: 'yy' }).check();
    // Data/visdata[82, …, 20, 1], the third time of baseline 1–12.
    const [real, imaginary] = [-0.0740089417, 0.0344839133];
    const place: [number, number] = [20.5 / 64, 2.5 / 10];
    await expectSample(application, { place, channel: 20, real, imaginary });
    await application.button('Reverse the baseline').click();
    await expectSample(application, { place, channel: 20, real, imaginary: -imaginary });

    await application.goTo('Array');
    await expect(application.page.getByRole('complementary')).toContainText('HH12 to HH1');
  });
});

async function exported(application: Application, panel: string, item: string) {
  await application.button(`Export ${panel}`).click();
  const download = application.page.waitForEvent('download');
  await application.button(item).click();
  return readFileSync(await (await download).path());
}

test('a dropped file is drawn, zoomed, stepped through and exported', async ({
  application,
  host,
}) => {
  const { page } = application;
  await application.goTo('Review');
  await expect(page.getByText('Review needs visibilities')).toBeVisible();
  const bytes = [...readFileSync(writeNoise(application.folder, 'noise.uvh5'))];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(content)], '<b>dropped.uvh5'));
    return transfer;
  }, bytes);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await expect(application.field('Dataset')).toContainText('dropped.uvh5');
  await expect(application.panel('Spectrum')).toContainText('0–3 xx');
  await application.showing('Review');

  const canvas = canvasOf(application, 'Amplitude');
  const { inData } = await waterfallPlaces(canvas);
  const isGrey = async () => {
    const [red, green, blue, opacity] = await colourAt(canvas, inData(1.5 / 5, 0.2));
    return opacity === 255 && Math.max(red, green, blue) - Math.min(red, green, blue) < 16;
  };
  expect(await isGrey(), 'the flagged channel').toBe(true);
  await application.field('Show flagged values').check();
  await expect.poll(isGrey).toBe(false);

  await canvas.hover({ position: inData(0.9, 0.9) });
  await expect(application.readout).toContainText('channel 4');
  await page.mouse.wheel(0, -1500);
  await canvas.hover({ position: inData(0.1, 0.1) });
  await expect(application.panel('Phase').getByLabel('Reset the view')).toBeVisible();
  await canvas.click({ position: inData(0.1, 0.1) });
  await expect(application.field('Frequency')).toHaveValue('150.4 MHz');
  await canvas.dblclick({ position: inData(0.1, 0.1) });
  await expect(application.button('Reset the view')).toHaveCount(0);
  await canvas.press('ArrowLeft');
  await canvas.press(']');
  await expect(application.panel('Time series')).toContainText('0–11 xx, 150.3 MHz');
  await application.showing('Review');

  // The desktop saves through a dialog of the system's.
  if (host === 'electron') return;
  const csv = String(await exported(application, 'Spectrum', 'Numbers as CSV'))
    .trim()
    .split('\r\n');
  expect(csv.map((line) => line.split(',')[0]).slice(0, 3)).toEqual([
    'Frequency (Hz)',
    '150000000',
    '150100000',
  ]);
  expect(String(await exported(application, 'Spectrum', 'Drawing as SVG'))).toContain(
    '>Frequency (MHz)</text>',
  );
  const png = await exported(application, 'Amplitude', 'Picture as PNG');
  expect(png.readUInt32BE(16)).toBe(3 * Math.round((await canvas.boundingBox())!.width));
});

test('a file that has moved is shown as missing, relinked, removed and brought back', async ({
  application,
}) => {
  const path = writeNoise(application.folder, 'before.uvh5', { timeCount: 1, channelCount: 1 });
  await application.addDataset(path);
  const canvas = canvasOf(application, 'Phase');
  const { inData } = await waterfallPlaces(canvas);
  expect((await colourAt(canvas, inData(0.1, 0.9)))[3], 'a lone sample fills the plot').toBe(255);
  const picture = await pictureOf(canvas);

  await application.goTo('Project');
  const moved = join(application.folder, 'after.uvh5');
  await application.restart(() => renameSync(path, moved));
  await expect(application.panel('Files')).toContainText('missing');
  await application.choose(moved, () => application.button('Relink…').click());
  await expect(application.panel('Files')).not.toContainText('missing');

  await application.button('Remove').click();
  await expect(application.panel('Files')).toContainText('no files yet');
  await application.page.getByRole('button', { name: 'Undo removing' }).click();
  await expect(application.panel('Files')).toContainText('Testbed');
  await application.goTo('Review');
  expect((await pictureOf(canvasOf(application, 'Phase'))) === picture).toBe(true);
});
