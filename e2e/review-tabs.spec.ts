import { join } from 'node:path';
import { expect } from '@playwright/test';
import { writeUvh5 } from '../main/formats/uvh5/write.ts';
import { datasetFromBlock, type VisibilityBlock } from '../main/science/visibilities/dataset.ts';
import { noiseDataset, type NoiseOptions } from '../main/testing/visibilities.ts';
import { type Application, test } from './testing/application.ts';
import { canvasOf, colourAt, waterfallPlaces } from './testing/plots.ts';

/** Antennas 0, 3, 11 and 12, every sample unflagged and of one real value, then changed. */
async function addSteady(
  application: Application,
  name: string,
  value: number,
  options: NoiseOptions,
  change?: (block: VisibilityBlock) => void,
) {
  const noise = noiseDataset({ polarizations: ['xx'], ...options });
  const block = noise.read();
  block.flags.fill(0);
  block.data.forEach((_, at) => (block.data[at] = at % 2 ? 0 : value));
  change?.(block);
  const path = join(application.folder, `${name}.uvh5`);
  writeUvh5(datasetFromBlock(noise.metadata, block), path);
  await application.goTo('Project');
  await application.addDataset(path);
}

async function openTab(application: Application, name: string) {
  await application.page.getByRole('tab', { name, exact: true }).click();
  await expect(application.page.getByRole('tab', { selected: true })).toHaveText(name);
  await application.showing('Review');
}

test('each tab shows the numbers in the file, and a saved view comes back', async ({
  application,
}) => {
  const channelCount = 2000;
  await addSteady(application, 'model', 2, { channelCount });
  await addSteady(application, 'data', 5, { channelCount }, ({ flags }) =>
    flags.forEach((_, at) => (flags[at] = Number(at % channelCount === 700))),
  );
  const waterfall = canvasOf(application, 'Amplitude');
  const { inData } = await waterfallPlaces(waterfall);
  const { x, y } = inData(700.5 / channelCount, 0.2);
  const reds = await Promise.all(
    [-6, -1, 0, 1].map(async (by) => (await colourAt(waterfall, { x: x + by, y }))[0]),
  );
  expect(Math.max(...reds) - reds[0], 'one flagged channel in 2,000').toBeGreaterThan(50);

  await openTab(application, 'Scatter');
  await expect(application.panel('Scatter')).toContainText('35,982 points');

  await openTab(application, 'Autos');
  await canvasOf(application, 'Autocorrelations').press('ArrowRight');
  await canvasOf(application, 'Autocorrelations').hover({ position: { x: 120, y: 40 } });
  await expect(application.readout).toContainText(/Antenna 0 .* mean 5 Jy/);

  await openTab(application, 'Matrix');
  await canvasOf(application, 'Matrix').press('ArrowRight');
  await expect(application.panel('Amplitude')).toContainText('3–11 xx');
  await canvasOf(application, 'Matrix').hover();
  await expect(application.readout).toContainText('amplitude 5 Jy · 5,997 good samples of 6,000');

  await openTab(application, 'Compare');
  await canvasOf(application, 'Difference').hover();
  await expect(application.readout).toContainText('3 + 0i Jy');
  await application.field('Take the').selectOption('ratio');
  await application.button('Save this view').click();
  await application.field('Take the').selectOption('difference');
  await openTab(application, 'Notes');
  await application.field('Notes on this dataset').fill('<b>rain</b>');
  await application.restart();
  await expect(application.field('Notes on this dataset')).toHaveValue('<b>rain</b>');
  await application.button('Open').click();
  await canvasOf(application, 'Ratio').hover();
  await expect(application.readout).toContainText('2.5 + 0i');
});

test('data with nothing to show give a picture or the reason', async ({ application }) => {
  const lone = { timeCount: 1, channelCount: 1 };
  await addSteady(application, 'zero', 0, lone);
  await expect(application.panel('Amplitude')).toContainText('all zero');
  await openTab(application, 'Scatter');
  await expect(application.panel('Scatter')).toContainText('6 points');

  await addSteady(application, 'nan', NaN, lone);
  await openTab(application, 'Scatter');
  await expect(application.panel('Scatter')).toContainText('flagged or not a number');
  await openTab(application, 'Autos');
  await expect(application.panel('Amplitude')).toContainText('all flagged');
  await openTab(application, 'Matrix');
  await canvasOf(application, 'Matrix').hover();
  await expect(application.readout).toContainText('all flagged');
  await openTab(application, 'Compare');
  await expect(application.panel('Difference')).toContainText('all flagged');
  await openTab(application, 'Waterfalls');
  await application.field('Across').selectOption({ label: 'Delay' });
  await expect(application.panel('Amplitude')).toContainText('needs two channels');
});
