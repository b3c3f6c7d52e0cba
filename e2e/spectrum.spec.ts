import { expect } from '@playwright/test';
import { horizonSource, lineArray } from '../main/tasks/spectra/testing/arrays.ts';
import { test } from './testing/application.ts';
import { canvasOf, colourAt, waterfallPlaces } from './testing/plots.ts';

test('a run draws its source on the horizon, and each picture reads out', async ({
  application,
}) => {
  const array = lineArray({ channelCount: 64 });
  array.fill(horizonSource);
  await application.drop(array.write(application.folder));
  await application.showing('Review');
  await application.goTo('Spectrum');
  await application.button('Run').click();

  async function expectReadout(panel: string, text: string | RegExp) {
    const canvas = canvasOf(application, panel);
    await canvas.waitFor();
    await application.showing('Spectrum');
    const { inData } = await waterfallPlaces(canvas);
    await canvas.hover({ position: inData(0.5, 0.5) });
    await expect(application.readout).toContainText(text);
    return (x: number, y: number) => colourAt(canvas, inData(x, y));
  }

  await expectReadout('Power spectrum', /mK² Mpc³ · thermal/);
  await expectReadout('Correlation matrix', /\d_\d × \d_\d/);
  await expectReadout('Power waterfall', ' ns · ');
  const colour = await expectReadout('Wedge', 'k∥');
  const [[, inside], [, outside]] = [await colour(0.5, 0.92), await colour(0.5, 0.3)];
  expect(inside - outside, 'the wedge is brighter than the window').toBeGreaterThan(30);
});
