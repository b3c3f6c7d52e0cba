import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { writeUvh5 } from '../main/formats/uvh5/write.ts';
import { noiseDataset } from '../main/testing/visibilities.ts';
import { test } from './testing/application.ts';

test('each project keeps its own files and views', async ({ application, host }) => {
  const { page } = application;
  await application.goTo('Simulate');
  await application.type('Channels', '7');
  await application.goTo('Project');

  await application.panel('Files').getByRole('button', { name: 'Open the demo' }).click();
  await expect(page).toHaveTitle(/^Demo/);
  await application.goTo('Simulate');
  await expect(application.field('Channels')).toHaveValue('100');
  await application.goTo('Review');
  await expect(application.panel('Spectrum')).toContainText('UTC');

  await application.goTo('Project');
  await application.panel('Recent projects').getByRole('button', { name: 'night' }).click();
  await expect(page).toHaveTitle(/^night/);
  await application.goTo('Simulate');
  await expect(application.field('Channels')).toHaveValue('7');

  // The desktop asks for the name in a dialog of the system's.
  if (host === 'electron') return;
  await application.goTo('Project');
  await application.button('New…').click();
  await application.field('Name').fill('second night');
  await application.button('Create').click();
  await expect(page).toHaveTitle(/^second night/);
  expect(existsSync(join(application.folder, 'second night', 'project.sqlite'))).toBe(true);
});

test('a fault found on import is repaired in a copy', async ({ application }) => {
  const dataset = noiseDataset();
  const { lst } = dataset.metadata.rows;
  lst.set(lst.map((angle) => angle + 0.01));
  const path = join(application.folder, 'late.uvh5');
  writeUvh5(dataset, path);
  await application.addDataset(path);
  await application.goTo('Project');
  const finding = application.page.getByRole('article').filter({ hasText: 'LSTs' });
  await finding.getByRole('button', { name: 'Repair in a copy' }).first().click();
  await application.panel('Files').getByRole('button', { name: 'late-repaired.uvh5' }).click();
  await expect(application.page.getByRole('complementary')).toContainText('late-repaired.uvh5');
  await expect(finding).toHaveCount(0);
});
