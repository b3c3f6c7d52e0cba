import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { HEALTH_DEFAULTS } from '../../science/antenna-health/verdicts.ts';
import peers from '../../science/flagging/fixtures/peers.json' with { type: 'json' };
import { nightOf } from '../../science/flagging/tiles.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { changeSamples } from '../../science/visibilities/view.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import report from '../report.task.ts';
import { measureHealth } from './health.ts';
import { inlineJob } from '../framework/inline-job.ts';

const healthOf = (dataset: VisibilityDataset) =>
  measureHealth(
    { dataset, night: nightOf(dataset.metadata), job: inlineJob(), progress: () => undefined },
    HEALTH_DEFAULTS,
  );

/** An unpolarized source. Feed 1x sees no sky, 3 has its feeds swapped, 5 is loud and 6 is flagged. */
function faultyArray(sky: number) {
  const noise = noiseDataset({
    antennaNumbers: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
    timeCount: 10,
    channelCount: 64,
  });
  const { rows, polarizations } = noise.metadata;
  return changeSamples(noise, noise.metadata, ({ data, flags, channelCount }, request) => {
    for (let at = 0; at < flags.length; at++) {
      const row = request.rows[Math.floor(at / 4 / channelCount)];
      const [ends, feeds] = [[rows.antenna1[row], rows.antenna2[row]], polarizations[at % 4]];
      const seen = ends.map((antenna, end) => (feeds[end] === 'x') !== (antenna === 3));
      const isBlind = ends.some((antenna, end) => antenna === 1 && feeds[end] === 'x');
      if (seen[0] === seen[1] && !isBlind) data[2 * at] += sky;
      for (const part of [0, 1])
        data[2 * at + part] *= 3 ** ends.filter((antenna) => antenna === 5).length;
      if (ends.includes(6)) flags[at] = 1;
    }
  });
}

const faultsOf = async (dataset: VisibilityDataset) =>
  (await healthOf(dataset)).feeds
    .filter(({ status }) => status !== 'good')
    .map(({ antenna, feed, status }) => `${antenna}${feed} ${status}`);

test('each simulated fault is named, and no sound feed is', async () => {
  expect(await faultsOf(faultyArray(5))).toEqual([
    '1x dead',
    '3x crossed',
    '3y crossed',
    '5x outlier',
    '5y outlier',
    '6x flagged',
    '6y flagged',
  ]);
});

test('noise alone kills no antenna, and the result says why', async () => {
  const { antennas, limits } = await healthOf(faultyArray(0));
  expect(antennas.map(({ status }) => status)).not.toContain('dead');
  expect(limits.join()).toMatch(/too faint/);
});

test.skipIf(!hasRealData)("HERA's sound antennas pass, with hera_qm's correlation", async () => {
  const dataset = openVisibilities(realData('hera-redcal', 'zen.2458098.43124.downsample.uvh5'));
  expect(await faultsOf(dataset)).toEqual([]);
  expect((await healthOf(dataset)).feeds[0].metrics.correlation).toBeCloseTo(
    peers.correlationOf1x,
    9,
  );
  dataset.close();
});

test.each([
  ['faults', faultyArray(5), 'keep'],
  ['one sample', noiseDataset({ timeCount: 1, channelCount: 1 }), 'keep'],
  [
    'nothing but NaN',
    changeSamples(faultyArray(0), faultyArray(0).metadata, ({ data }) => void data.fill(NaN)),
    'discard',
  ],
])('a report on %s has pictures, and keeps text as text', async (_, dataset, inputFlags) => {
  const [input, output] = ['night.uvh5', 'night.html'].map((name) => join(scratchFolder(), name));
  writeUvh5(dataset, input);
  await report.run(
    report.parameters.parse({
      inputs: [input],
      output,
      inputFlags,
      title: '<script>alert(1)</script>',
    }),
    inlineJob(),
  );
  const page = readFileSync(output, 'utf8');
  expect(page).toContain('data:image/png');
  expect(page.replace(/base64,[^"]*/g, '')).not.toMatch(/<script|https?:|NaN|undefined/);
});
