import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { noisyNight, writeNights } from '../main/tasks/lst/testing/nights.ts';
import { test } from './testing/application.ts';
import { canvasOf, colourAt, waterfallPlaces } from './testing/plots.ts';

test('chosen nights are binned, and each picture shows their numbers', async ({ application }) => {
  const folder = join(application.folder, 'nights');
  mkdirSync(folder);
  const options = { timeCount: 12, polarizations: ['xx' as const] };
  const paths = writeNights(
    folder,
    [1, 2, 9, 100].map((level, night) => noisyNight(night, level, 0, options)),
  );
  await application.drop(...paths);
  await application.showing('Review');
  await application.goTo('LST');
  await application.page.getByRole('checkbox', { name: '2459103' }).uncheck();
  await application.field('Rephase').uncheck();
  await expect(application.panel('Coverage')).toContainText('3 of 4 nights');
  await application.button('Run').click();

  async function expectReadout(panel: string, text: string) {
    const canvas = canvasOf(application, panel);
    await canvas.waitFor();
    await application.showing('LST');
    const places = await waterfallPlaces(canvas);
    await canvas.hover({ position: places.inData(0.3, 0.3) });
    await expect(application.readout).toContainText(text);
    return { canvas, ...places };
  }

  await expectReadout('Mean', '4 + 0i');
  await expectReadout('Standard deviation', `amplitude ${Math.sqrt(38 / 3).toFixed(3)}`);
  await expectReadout('Sample count', 'count 6');

  await application.page.getByRole('radiogroup', { name: 'Pictures' }).getByText('Nights').click();
  await application.field('Night').selectOption('2459102');
  const { canvas, inData } = await expectReadout('Residual', 'residual 5 Jy');
  const [red, , blue] = await colourAt(canvas, inData(0.3, 0.3));
  expect(red - blue, 'a positive residual is red').toBeGreaterThan(30);
  await expectReadout('Coverage', 'Night 2459101');
});
