// Times a picture of Review in a browser, from the click until the frame that shows it:
// review.ts open|step|scatter DATASET QUESTION. The last request for it is written to QUESTION.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from '@playwright/test';
import { browserOptions } from '../../e2e/testing/browsers.ts';
import { writeNoise } from '../../e2e/testing/files.ts';
import { installedPath } from '../../native/installation.ts';
import type { Timing } from '../scenario.ts';

const [action, dataset, question] = process.argv.slice(2);
const report = process.env.BENCH_REPORT ?? '';
const folder = mkdtempSync(join(tmpdir(), 'fringeworks-bench-'));

/** Runs in the page. It ends at the second frame in a row in which no picture is waiting. */
const CLICK_TO_PIXELS = `async ([selector, label]) => {
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  const control = [...document.querySelectorAll(selector)].find((each) => (each.ariaLabel ?? each.textContent).trim() === label);
  const start = performance.now();
  if (control instanceof HTMLOptionElement) {
    control.selected = true;
    control.parentElement.dispatchEvent(new Event('change', { bubbles: true }));
  } else control.click();
  for (let quiet = 0; quiet < 2; quiet = document.querySelector('[aria-busy=true]') ? 0 : quiet + 1) await frame();
  return (performance.now() - start) / 1000;
}`;

const click = (page: Page, selector: string, label: string): Promise<number> =>
  page.evaluate(`(${CLICK_TO_PIXELS})(${JSON.stringify([selector, label])})`);

async function timeOnce(page: Page): Promise<number> {
  if (action === 'scatter') {
    await click(page, '[role=tab]', 'Notes');
    return click(page, '[role=tab]', 'Scatter');
  }
  if (action === 'step') return click(page, 'button', 'Next baseline');
  await click(page, 'option', 'small');
  // Every worker then opens the files afresh, and holds none of their samples.
  for (const name of readdirSync(dataset)) utimesSync(join(dataset, name), new Date(), new Date());
  return click(page, 'option', 'large');
}

async function timeAll(page: Page, address: string): Promise<number[]> {
  const { origin, search } = new URL(address);
  const send = (method: string, route: string, body: object): Promise<Response> =>
    fetch(`${origin}/api/${route}${search}`, {
      method,
      body: JSON.stringify(body),
      headers: { 'Content-Type': 'application/json' },
    });
  await send('POST', 'files', { paths: [writeNoise(folder, 'small.uvh5')], name: 'small' });
  await send('POST', 'files', { paths: [dataset], name: 'large' });
  await send('PUT', 'state/place', { workspace: 'review' });
  await send('PUT', 'state/review-scatter', { everyPolarization: true });
  let asked = '';
  page.on('request', (request) => {
    if (/views\/(waterfall|density)$/.test(request.url())) asked = request.postData() ?? '';
  });
  await page.goto(address);
  await page.getByRole('tabpanel').getByText('UTC').first().waitFor();
  await timeOnce(page);
  const seconds: number[] = [];
  while (seconds.length < Number(process.env.BENCH_RUNS)) seconds.push(await timeOnce(page));
  writeFileSync(question, asked);
  return seconds;
}

const memoryProbe = pathToFileURL(join(import.meta.dirname, 'peak-memory.js')).href;
const server = spawn(
  process.execPath,
  [
    '--import',
    memoryProbe,
    installedPath('bin', 'fringeworks.js'),
    'serve',
    join(folder, 'project'),
    '--port',
    '0',
  ],
  { env: { ...process.env, FRINGEWORKS_HOME: folder }, stdio: ['ignore', 'pipe', 'inherit'] },
);
const exited = once(server, 'exit');
let seconds: number[];
try {
  const [address] = (await Promise.race([
    once(createInterface(server.stdout), 'line'),
    exited,
  ])) as [string];
  const browser = await chromium.launch(browserOptions());
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  seconds = await timeAll(page, address).finally(() => browser.close());
} finally {
  server.kill();
  await exited;
  rmSync(folder, { recursive: true, force: true });
}
const { peakBytes } = JSON.parse(readFileSync(report, 'utf8')) as Timing;
writeFileSync(report, JSON.stringify({ seconds, peakBytes } satisfies Timing));
