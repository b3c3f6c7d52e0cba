import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { test } from './testing/application.ts';
import { writeNoise } from './testing/files.ts';
import { canvasOf, pictureOf } from './testing/plots.ts';

async function seriousFindings(page: Page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

test('every workspace is accessible in both themes, and fits the window', async ({
  application,
}) => {
  const { page } = application;
  await application.addDataset(writeNoise(application.folder, 'noise.uvh5'));
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  for (const workspace of await page.getByRole('navigation').locator('.choice').allInnerTexts()) {
    await application.goTo(workspace.trim());
    expect(await seriousFindings(page), workspace).toEqual([]);
    const before = await background();
    await page.getByRole('button', { name: /theme/ }).click();
    await expect.poll(background).not.toBe(before);
    expect(await seriousFindings(page), workspace).toEqual([]);
    const { scrollWidth, scrollHeight } = await page.evaluate(() => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      return { scrollWidth, scrollHeight };
    });
    expect([scrollWidth, scrollHeight], workspace).toEqual([1280, 720]);
  }
  await application.goTo('Sky');
  await page.getByRole('radio', { name: 'Beam viewer' }).check();
  await application.showing('Sky');
  expect(await seriousFindings(page), 'Beam viewer').toEqual([]);
  await page.keyboard.press('ControlOrMeta+k');
  await expect(page.getByRole('dialog')).toBeVisible();
  expect(await seriousFindings(page)).toEqual([]);
  await application.type('Find a command', 'derive select');
  await application.field('New file').waitFor();
  expect(await seriousFindings(page), 'Derive').toEqual([]);
});

test('the palette leads to the sky, which turns with time and has east on the left', async ({
  application,
}) => {
  const { page, readout } = application;
  await page.keyboard.press('ControlOrMeta+k');
  await application.type('Find a command', 'go sky');
  await application.showing('Sky');

  // Fornax A, at 03h22m and −37.2°, passes 6.5° from the zenith of HERA, at −30.7°.
  await application.type('LST', '03:23:40');
  await expect(application.panel('Catalogue').getByRole('row').nth(1)).toContainText(
    /For_A.*83\.[56]°/,
  );
  const map = canvasOf(application, 'All sky');
  const { width, height } = (await map.boundingBox())!;
  await map.hover({ position: { x: 0.3 * width, y: 0.5 * height } });
  await expect(readout).toContainText(/RA 0[78]h/);

  const before = await pictureOf(map);
  await page.getByRole('slider', { name: 'Time' }).press('End');
  await expect(application.field('LST')).toHaveValue(/^15h/);
  await expect(application.panel('Catalogue').getByRole('row').nth(1)).not.toContainText('For_A');
  expect((await pictureOf(map)) === before).toBe(false);
});

test('without WebGL2 those pictures say so, and the rest works', async ({ application }) => {
  await application.page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    Object.assign(HTMLCanvasElement.prototype, {
      getContext(this: HTMLCanvasElement, kind: string) {
        return kind === '2d' ? getContext.call(this, kind) : null;
      },
    });
  });
  await application.addDataset(writeNoise(application.folder, 'noise.uvh5'));
  await expect(application.panel('Amplitude')).toContainText('needs WebGL2');
  await canvasOf(application, 'Spectrum').hover();
  await expect(application.readout).toContainText('MHz · amplitude');
  await application.goTo('Array');
  await expect(application.panel('Layout')).toContainText('needs WebGL2');
  await canvasOf(application, 'uv coverage').hover();
  await expect(application.readout).toContainText('λ');
});
