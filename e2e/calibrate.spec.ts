import { join } from 'node:path';
import { expect } from '@playwright/test';
import { visibilityWriterFor } from '../main/formats/visibility-formats.ts';
import { ignoreWarnings } from '../main/science/errors.ts';
import { datasetFromBlock } from '../main/science/visibilities/dataset.ts';
import { hexagon, redundantObservation } from '../main/tasks/redcal/testing/observation.ts';
import { test } from './testing/application.ts';
import { canvasOf, waterfallPlaces } from './testing/plots.ts';

test('each step feeds the next, and the pictures show the gains', async ({ application }) => {
  const { page } = application;
  const path = join(application.folder, 'raw.uvh5');
  const sky = redundantObservation({ positions: hexagon(2), channelCount: 32, timeCount: 2 });
  // Antenna 1 has twice the gain of the others.
  const truth = sky.read();
  const { antenna1, antenna2 } = sky.metadata.rows;
  truth.data.forEach((_, at) => {
    const row = Math.floor(at / 64);
    truth.data[at] *= (antenna1[row] === 1 ? 2 : 1) * (antenna2[row] === 1 ? 2 : 1);
  });
  const raw = datasetFromBlock(sky.metadata, truth);
  visibilityWriterFor(path)(raw, path, () => undefined, ignoreWarnings);
  await application.drop(path);
  await application.showing('Review');
  await application.goTo('Calibrate');
  const step = (name: string) =>
    page.getByRole('group', { name: 'Steps' }).getByRole('button', { name });
  const show = (name: string) =>
    page.getByRole('radiogroup', { name: 'Pictures' }).getByText(name).click();

  await step('Apply').click();
  await expect(application.button('Run')).toBeDisabled();
  await step('omnical').click();
  await application.button('Run').click();
  await expect(step('firstcal')).toContainText('done');

  async function amplitudeOf(antenna: number) {
    await expect(application.panel('Gain amplitude')).toContainText(`antenna ${antenna}`);
    await application.showing('Calibrate');
    const waterfall = canvasOf(application, 'Gain amplitude');
    await waterfall.hover({ position: (await waterfallPlaces(waterfall)).inData(0.3, 0.3) });
    await expect(application.readout).toContainText(`antenna ${antenna}`);
    return Number(/amplitude ([\d.]+)/.exec(await application.readout.innerText())?.[1]);
  }
  const usual = await amplitudeOf(0);
  await canvasOf(application, 'All antennas').press('ArrowRight');
  expect((await amplitudeOf(1)) / usual).toBeCloseTo(2, 3);

  await show('Solution');
  await expect(application.panel('Metrics').getByRole('row', { name: 'solved' })).toHaveCount(7);

  await step('Apply').click();
  await application.button('Run').click();
  await expect(step('Apply')).toContainText('done');
  await expect(application.panel('Phase after')).toContainText('1–1');
  await step('omnical').click();
  await application.button('Run').click();
  await expect(step('Apply')).toContainText('stale');
});
