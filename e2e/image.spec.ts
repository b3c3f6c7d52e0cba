import { join } from 'node:path';
import { expect } from '@playwright/test';
import { painted, writeImage } from '../main/tasks/sources/testing/images.ts';
import { dataBox } from '../renderer/plots/frame.ts';
import { test } from './testing/application.ts';
import { canvasOf, colourAt } from './testing/plots.ts';

test('a cube is drawn with east to the left, measured and searched', async ({ application }) => {
  const planes = [2, 1].map((peak) => painted(64, [[16, 48, peak, 4]]));
  await application.drop(writeImage(join(application.folder, 'cube.fits'), planes, [4]));
  await application.button('Open in Image').click();
  await expect(application.panel('Statistics')).toContainText('2 Jy/beam');
  await application.showing('Image');

  const canvas = canvasOf(application, 'Sky image');
  const { width, height } = (await canvas.boundingBox())!;
  const axis = { label: '', range: [0, 1] as [number, number], margin: 104 };
  const box = dataBox(
    { x: axis, y: axis, colour: { ...axis, map: 'inferno' }, isSquare: true },
    width,
    height,
  );
  const at = (column: number, row: number) => ({
    x: box.left + ((column + 0.5) / 64) * box.width,
    y: box.top + (1 - (row + 0.5) / 64) * box.height,
  });
  await expect.poll(async () => (await colourAt(canvas, at(16, 48)))[0]).toBeGreaterThan(230);
  expect((await colourAt(canvas, at(48, 48)))[0]).toBeLessThan(90);
  await canvas.hover({ position: at(16, 48) });
  // 16″ east and north of 10h, −30°.
  await expect(application.readout).toContainText(
    '10h00m01.232s −29°59′44.00″ · pixel 16, 48 · 2 Jy/beam',
  );

  await application.field('Channel').fill('1');
  await application.field('Find sources').check();
  await expect(application.panel('Statistics').getByRole('cell')).toHaveText([
    '10h00m01.2s −29°59′44″',
    '1',
  ]);
});
