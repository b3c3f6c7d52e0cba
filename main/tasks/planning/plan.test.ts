import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import planTask from '../plan.task.ts';
import { jobHere, simulateHere } from '../simulation/testing/run.ts';

async function planned(text: string, outputs: string[] = [], more: object = {}) {
  const folder = scratchFolder();
  const plan = join(folder, 'plan.yaml');
  writeFileSync(plan, text);
  const paths = Object.fromEntries(outputs.map((name) => [name, join(folder, name)]));
  const result = await planTask.run(
    planTask.parameters.parse({ plan, ...paths, ...more }),
    jobHere().job,
  );
  return { result, textOf: (name: string) => readFileSync(paths[name], 'utf8') };
}

const day = (telescope: string) =>
  `telescope: ${telescope}\nstart: 2027-03-01T16:00:00Z\nend: 2027-03-02T16:00:00Z\n`;

test('the smallest plan gives the site, a transit and windows', async () => {
  const { result } = await planned(`${day('meerkat')}min_elevation: 15 deg\nfrequency: 1.284 GHz
targets:
  - {name: PKS 1934-63, ra: 19h39m25.03s, dec: -63d42m45.6s}
  - {name: Polaris, ra: 37.95, dec: 89.26}`);
  const [southern, northern] = result.targets;
  expect(result.baselineCount).toBe(2016);
  expect(result.site.latitudeDeg).toBeCloseTo(-30.71, 2);
  expect(southern.maxElevationDeg).toBeCloseTo(90 - (63.65 - 30.71), 1);
  expect(southern).toMatchObject({ course: 'never-sets', rise: null, windows: [{}] });
  expect(southern.transit).toMatch(/^2027-03-02T07:36:\d\dZ$/);
  expect(northern).toMatchObject({ course: 'never-rises', windows: [], performance: null });
  expect(planTask.report(result)).toMatch(/Never sets[^]*Never rises[^]*never above 15°/);
});

test.each([
  [
    'meerkat',
    `exclude_antennas: [${Array.from({ length: 44 }, (_, at) => at + 10).join()}]\ncalibrator: J0902-1415`,
  ],
  ['atca', 'bandwidth: 100 MHz'],
])('the noise predicted for %s is that of its simulation, to 5 %', async (telescope, settings) => {
  const text = `${day(telescope)}${settings}\ntargets: [{name: Hydra A, duration: 1 h}]`;
  const { result } = await planned(text, ['simulation'], {
    simulationTimes: 60,
    simulationChannels: 12,
  });
  const { dataset } = await simulateHere(result.simulations?.[0].obsparam ?? '', 'double');
  const { data, channelCount } = dataset.read();
  const { antenna1, antenna2 } = dataset.metadata.rows;
  // A natural image's centre is the mean of Re I, with I = xx + yy, over the cross-correlations.
  const intensities = [...antenna1.keys()]
    .filter((row) => antenna1[row] !== antenna2[row])
    .flatMap((row) =>
      Array.from({ length: channelCount }, (_, channel) => 8 * (row * channelCount + channel)),
    )
    .map((at) => data[at] + data[at + 2]);
  const mean = intensities.reduce((sum, value) => sum + value) / intensities.length;
  const measured =
    Math.sqrt(intensities.reduce((sum, value) => sum + (value - mean) ** 2, 0)) /
    intensities.length;
  const predicted = result.targets[0].performance?.noiseJy ?? NaN;
  expect(Math.abs(measured / predicted - 1)).toBeLessThan(0.05);
  expect(Math.abs(mean - 1)).toBeLessThan(5 * predicted);
});

test('the noise of equal dishes is SEFD / √(2 N (N − 1) Δν t)', async () => {
  const { result } = await planned(
    `${day('vla-a')}sefd: 420 Jy\nbandwidth: 600 MHz\nwanted_noise: 1 uJy\ntargets: [{name: 3C286, duration: 1 h}]`,
  );
  const noise = 420 / Math.sqrt(2 * 27 * 26 * 600e6 * 3600);
  expect(result.targets[0].performance?.noiseJy).toBeCloseTo(noise, 12);
  expect(result.targets[0].performance?.wantedNoiseSeconds).toBeCloseTo(
    3600 * (noise / 1e-6) ** 2,
    3,
  );
});

test('names stay text in every export, and a saved timeline passes its own check', async () => {
  const name = `=1+1,"<script>";\r\nEND:VEVENT ${'é'.repeat(60)}`;
  const { result, textOf } = await planned(
    `${day('atca')}title: </title><img>\ntargets: [{name: ${JSON.stringify(name)}, ra: 10, dec: -40, duration: 1 h}]`,
    ['csv', 'ics', 'html', 'save'],
  );
  expect(textOf('csv')).toContain(`\r\n"'=1+1,""<script>"";\r\nEND:VEVENT é`);
  expect(textOf('html')).not.toMatch(/<script|<img>/);
  const lines = textOf('ics').split('\r\n');
  expect(lines.filter((line) => line.startsWith('END:VEVENT'))).toHaveLength(1);
  expect(Math.max(...lines.map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
  expect(textOf('ics').replaceAll('\r\n ', '')).toContain(
    `SUMMARY:=1+1\\,"<script>"\\;\\nEND:VEVENT ${'é'.repeat(60)}\r\n`,
  );
  expect((await planned(textOf('save'))).result.schedule).toEqual(result.schedule);
});
