// Makes the README's picture from the built application: node e2e/screenshot.ts
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect as quickly } from '@playwright/test';
import { browserOptions, ROOT } from './testing/browsers.ts';
import { startServer } from './testing/hosts.ts';

const expect = quickly.configure({ timeout: 120_000 });
const folder = mkdtempSync(join(tmpdir(), 'fringeworks-screenshot-'));
const browser = await chromium.launch(browserOptions());
const context = await browser.newContext({
  viewport: { width: 1440, height: 860 },
  colorScheme: 'dark',
});
const { page, stop } = await startServer(context, {
  project: join(folder, 'Fornax transit'),
  home: join(folder, 'home'),
});
const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

try {
  await press('Array');
  await page.getByLabel('First antenna').selectOption('142');
  await page.getByLabel('Second antenna').selectOption('187');
  await press('Simulate');
  await page.getByLabel('Integrations').fill('160');
  await page.getByLabel('Each lasts').fill('45 s');
  await press('Run');
  await expect(page.getByText('Open in Review')).toBeVisible();
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await page.getByRole('region', { name: 'Phase' }).locator('canvas').hover();
  await expect(page.getByLabel('Read-out')).toContainText('Jy');
  await page.screenshot({ path: join(ROOT, 'docs', 'images', 'window.png') });
} finally {
  await stop();
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
