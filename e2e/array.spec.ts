import { expect } from '@playwright/test';
import { test } from './testing/application.ts';
import { canvasOf } from './testing/plots.ts';

test('moving an antenna of a hexagon breaks its redundancy, and undo restores it', async ({
  application,
}) => {
  const { page, readout } = application;
  await application.goTo('Array');
  await page.getByText('Design', { exact: true }).click();
  await expect(application.panel('Layout')).toContainText('64 antennas');
  await application.field('Start from').selectOption({ label: 'Hexagon pattern' });
  // A hexagon of side n has the baselines of half a hexagon of side 2n − 1: (127 − 1) / 2.
  const groups = application.panel('Redundancy');
  await expect(groups).toContainText('63 groups');

  const { x, y, width, height } = (await canvasOf(application, 'Layout').boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await expect(readout).toContainText('Antenna 18 ');
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 14, y + height / 2 + 6, { steps: 2 });
  await page.mouse.up();
  // Each of the middle antenna's 36 baselines is now alone.
  await expect(groups).toContainText('99 groups');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(groups).toContainText('63 groups');

  await page.keyboard.press('Delete');
  await expect(application.panel('Layout')).toContainText('36 antennas');
  await application.button('Save as a layout').click();
  await application.button('Simulate this array').click();
  await application.showing('Simulate');
  await expect(application.panel('Layout')).toContainText('Hexagon');
});
