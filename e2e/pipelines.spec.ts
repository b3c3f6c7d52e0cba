import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { smallSeason } from '../main/tasks/watching/testing/small-season.ts';
import { test } from './testing/application.ts';

test('a bad file fails its cell, is retried, and makes its products stale', async ({
  application,
}) => {
  const { page } = application;
  const { pipeline, raw } = smallSeason(application.project, ['1/a', '1/b', '2/a']);
  const [text, whole] = [readFileSync(pipeline, 'utf8'), readFileSync(raw('1/b'))];
  writeFileSync(raw('1/b'), whole.subarray(0, 4000));
  writeFileSync(pipeline, text.replace('task: convert', 'task: transmute'));
  await application.goTo('Pipelines');
  await application.choose(pipeline, () => application.button('Open a pipeline…').click());
  await expect(application.panel('Fault').locator('[aria-current=true]')).toHaveText(/transmute/);

  writeFileSync(pipeline, text);
  await application.button('Run').click();
  const cell = (name: string) => page.getByRole('gridcell', { name });
  await expect(cell('1, b: 1 failed')).toHaveCSS('background-color', 'rgb(179, 38, 30)');
  await expect(cell('2, a: 1 done')).toBeVisible();
  await cell('1, b').click();
  await expect(application.panel('Steps').getByRole('listitem')).toHaveText([/truncated/]);

  await expect(application.button('Retry')).toBeEnabled();
  writeFileSync(raw('1/b'), whole);
  await application.button('Retry').or(application.button('Run')).click();
  await expect(application.panel('Graph')).toContainText(/3\/3.*2\/2/);
  await expect(application.button('Run')).toBeEnabled();

  writeFileSync(raw('2/a'), whole);
  await application.goTo('Project');
  const stale = application.panel('Files').getByRole('row').filter({ hasText: 'stale' });
  await expect(stale.getByRole('button')).toHaveText(['2.uvh5', 'a.uvh5']);
  await application.button('2.uvh5').click();
  await expect(page.getByText('It is stale: raw/2/a.uvh5 has changed since.')).toBeVisible();
});
