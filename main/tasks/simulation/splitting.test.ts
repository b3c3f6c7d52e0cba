import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openUvh5 } from '../../formats/uvh5/read.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { runPipeline } from '../pipelines/testing/pipelines.ts';
import { runInline } from '../pipelines/testing/season.ts';
import { writeCase } from './testing/cases.ts';
import { simulateHere } from './testing/run.ts';

const SAMPLING = {
  freq: { start_freq: 1e8, Nfreqs: 8, channel_width: 1e6 },
  time: { start_time: 2460000.06, Ntimes: 5, integration_time: 20 },
};
const corruptions = {
  seed: 3,
  sefd: 500,
  gain_spread: 0.2,
  delay_rms_ns: 30,
  crosstalk: 0.01,
  narrowband_count: 2,
  broadband_fraction: 0.3,
};

async function partsOf(obsparam: string, split: 'time' | 'frequency', parts = 3) {
  const paths: string[] = [];
  for (let part = 1; part <= parts; part++) {
    const { result } = await simulateHere(obsparam, 'double', {}, { split, part, parts });
    paths.unshift(result.output);
  }
  return paths;
}

const SET_UPS = {
  'a drift scan': {},
  'rows in order of baseline': { ordering: { blt_order: ['baseline', 'time'] } },
  'smeared tracking': { tracking: { ra_deg: 110, dec_deg: -30 }, smearing: 'both' },
};

test.each(
  Object.entries(SET_UPS).flatMap(([name, setUp]) =>
    (['time', 'frequency'] as const).map((split) => ({ name, setUp, split })),
  ),
)('$name split by $split merges to the whole, corruptions included', async ({ setUp, split }) => {
  const obsparam = writeCase({ ...SAMPLING, corruptions, ...setUp });
  const gains = ['whole', 'merged'].map((name) => join(scratchFolder(), `${name}.calh5`));
  const whole = await simulateHere(obsparam, 'double', {}, { trueGains: gains[0] });
  const merge = await partsOf(obsparam, split);
  const merged = await simulateHere(obsparam, 'double', {}, { merge, trueGains: gains[1] });
  expectSameVisibilities(merged.dataset, whole.dataset, { data: 1e-12 });
  expect(merged.dataset.metadata).toEqual(whole.dataset.metadata);
  expect(readFileSync(gains[1]).equals(readFileSync(gains[0]))).toBe(true);
});

test('a part in which the sky has set is zero, and no fault', async () => {
  const time = { ...SAMPLING.time, Ntimes: 2, integration_time: 43_000 };
  const catalogue = ['source_id ra_icrs dec_icrs flux', 'a 113.9 -26.0 1'];
  const share = { part: 2, parts: 2 };
  const { dataset, warnings } = await simulateHere(
    writeCase({ time, catalogue }),
    'double',
    {},
    share,
  );
  expect(warnings).toContain('No source is up during this part.');
  expect(dataset.read().data.some(Boolean)).toBe(false);
});

test('parts that are missing, too many or not parts at all are refused', async () => {
  const obsparam = writeCase(SAMPLING);
  const simulate = (given: object) => simulateHere(obsparam, 'double', {}, given);
  const [byTime, byFrequency] = [
    await partsOf(obsparam, 'time'),
    await partsOf(obsparam, 'frequency'),
  ];
  await expect(simulate({ merge: byTime.slice(1) })).rejects.toThrow(/lack \d+ of its \d+ rows/);
  await expect(simulate({ merge: byFrequency.slice(1) })).rejects.toThrow('3 of its 8 channels');
  await expect(simulate({ merge: [byTime[0], ...byFrequency.slice(1)] })).rejects.toThrow();
  const { result } = await simulate({});
  await expect(simulate({ merge: [result.output] })).rejects.toThrow('written with --part');
  await expect(simulate({ part: 4, parts: 3 })).rejects.toThrow('a --part from 1 to that');
  await expect(simulate({ part: 1, parts: 6 })).rejects.toThrow('5 times cannot be split into 6');
});

test('the simulation template gives what one simulation does', async () => {
  const folder = scratchFolder();
  const at = (name: string) => join(folder, name);
  await runInline('pipeline template', { name: 'simulation', output: at('p.yaml') });
  const { steps } = await runPipeline(at('p.yaml'));
  expect(steps).toEqual({ run: 5, skipped: 0, failed: 0, blocked: 0 });
  const whole = await simulateHere(at('obsparam.yaml'), 'single');
  const merged = openUvh5(at('products/simulated.uvh5'));
  expectSameVisibilities(merged, whole.dataset, { data: 0 });
  merged.close();
});
