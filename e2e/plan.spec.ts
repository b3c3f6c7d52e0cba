import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Locator } from '@playwright/test';
import { dataBox } from '../renderer/plots/frame.ts';
import { type Application, test } from './testing/application.ts';
import { ROOT } from './testing/browsers.ts';
import { canvasOf } from './testing/plots.ts';

const PLAN = `title: Calibrators
telescope: atca
start: 2027-06-01 06:00
end: 2027-06-02 06:00
min_elevation: 20
targets:
  - { name: South, ra: '19:39:25.0', dec: '-63:42:46' }
`;

async function openPlan(application: Application) {
  const file = join(application.folder, 'plan.yaml');
  writeFileSync(file, PLAN);
  await application.goTo('Plan');
  await application.button('Plans').click();
  await application.choose(file, () => application.button('Open a plan file…').click());
  await expect(application.field('Title')).toHaveValue('Calibrators');
  await application.showing('Plan');
  return file;
}

const ask = (application: Application, question: string) =>
  application.field('Question').getByText(question, { exact: true }).click();

/** Between two places, as fractions across and down the data. */
async function drag(canvas: Locator, from: number[], to: number[]) {
  const { x, y, width, height } = (await canvas.boundingBox())!;
  const axis = { label: '', range: [0, 1] as [number, number] };
  const box = dataBox({ x: axis, y: axis }, width, height);
  const { mouse } = canvas.page();
  const reach = ([across, down]: number[]) =>
    mouse.move(x + box.left + across * box.width, y + box.top + down * box.height, { steps: 3 });
  await reach(from);
  await mouse.down();
  await reach(to);
  await mouse.up();
}

test('a plan file gives the times of the command, and follows a drag', async ({ application }) => {
  const file = await openPlan(application);
  const command = [join(ROOT, 'bin', 'fringeworks.js'), 'plan', file, '--json'];
  const [{ transit, transitLstHours }] = JSON.parse(
    execFileSync(process.execPath, command, { encoding: 'utf8' }),
  ).targets;
  const row = application.panel('Rise, transit and set').getByRole('row', { name: 'South' });
  await expect(row).toContainText(transit.slice(11, 19));
  await expect(row).toContainText('Never');
  await application.field('Clock').selectOption('lst');
  const lst = new Date(1000 * Math.round(3600 * transitLstHours)).toISOString();
  await expect(row).toContainText(lst.slice(11, 19));

  // cos H = (sin el − sin φ sin δ) / (cos φ cos δ) gives 2H = 8.00 h above 40° at Narrabri.
  const outcome = application.panel('Outcome');
  const before = (await outcome.textContent())!;
  await drag(canvasOf(application, 'Elevation'), [0.3, 1 - 20 / 98], [0.3, 1 - 40 / 98]);
  await expect(application.field('Above')).toHaveValue('40°');
  await expect(outcome).toContainText('On source 8 h');
  await application.page.keyboard.press('Control+z');
  await expect(outcome).toHaveText(before);

  const alert = application.page.getByRole('alert');
  await application.type('Add', 'Fornox A');
  await expect(alert).toContainText('Did you mean Fornax A?');
  await application.type('Add', 'Nowhere 12:00:00 +95:00:00');
  await expect(alert).toContainText('declination');
  await application.type('Add', 'North 12:00:00 +80:00:00');
  await expect(outcome).toContainText('North is not observed');
  await expect(application.field('Inspector')).toContainText('North never rises at this site.');
  await application.type('End (UTC)', '2027-05-01');
  await expect(alert).toContainText('The end must come after the start');

  await application.restart();
  await expect(application.field('Target')).toHaveValue('North');
});

test('a schedule is edited, exported and simulated', async ({ application }) => {
  await openPlan(application);
  await ask(application, 'Schedule');
  await application.type('Duration', '3 h');
  const problems = application.panel('Problems');
  await expect(problems).toContainText('Everything fits');
  await application.type('From (UTC)', '2027-06-01 16:30');
  const timeline = canvasOf(application, 'Timeline');
  await timeline.press('ArrowRight');
  await expect(application.field('From (UTC)')).toHaveValue('2027-06-01 16:31:00');
  await drag(timeline, [0.5, 0.5], [0.1, 0.5]);
  await expect(problems).toContainText('it is not above 20°');
  await application.page.keyboard.press('Control+z');
  await expect(problems).toContainText('Everything fits');

  await application.button('Export…').click();
  await application.field('A calendar (iCalendar)').check();
  await application.button('Export').click();
  await expect(application.page.getByRole('dialog')).toContainText('calibrators.ics');
  const product = (name: string) =>
    readFileSync(join(application.project, 'products', name), 'utf8');
  expect(product('calibrators.ics')).toContain('DTSTART:20270601T163100Z');
  expect(product('calibrators.html')).toContain('South');
  await application.button('Close').click();

  await application.button('Simulate').last().click();
  await application.button('Open in Review').click();
  await application.showing('Review');
  await expect(application.panel('Amplitude')).toBeVisible();
});
