import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openUvh5 } from '../../formats/uvh5/read.ts';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { ignoreWarnings } from '../../science/errors.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { loadPipeline } from './load.ts';
import { pipelineStatus } from './status.ts';
import { pipelineWith, runPipeline } from './testing/pipelines.ts';
import { runInline, simulateSeason } from './testing/season.ts';

const CHAIN = `
files: raw/$night/$file.uvh5
steps:
  cut: { task: convert, per: file, intermediate: true, with: { inputs: $raw, channels: '0:4', output: cut/$file.uvh5 } }
  pick: { task: convert, per: file, with: { inputs: $cut, pols: xx, output: pick/$file.uvh5 } }
  join: { task: convert, per: night, with: { inputs: $pick, output: $night.uvh5 } }
  whole: { task: convert, per: night, with: { inputs: $raw, output: $night.raw.uvh5 } }
`;

function chain() {
  const pipeline = pipelineWith(CHAIN, { 'raw/1/a.uvh5': '', 'raw/1/b.uvh5': '' });
  const at = (path: string) => join(dirname(pipeline), path);
  const observe = (file: string, startJd: number) =>
    writeUvh5(noiseDataset({ startJd }), at(`raw/1/${file}.uvh5`));
  observe('a', 2459000.25);
  observe('b', 2459000.26);
  return { pipeline, at, observe };
}

function contentOf(path: string) {
  const dataset = openUvh5(path);
  const block = dataset.read();
  dataset.close();
  return { ...block, rows: dataset.metadata.rows };
}

test('only what has changed runs again, though the intermediates are gone', async () => {
  const { pipeline, at } = chain();
  const both = await Promise.all([runPipeline(pipeline), runPipeline(pipeline)]);
  expect(both.map(({ steps }) => steps.run).sort()).toEqual([0, 6]);
  expect(fs.readdirSync(at('cut'))).toEqual([]);

  fs.utimesSync(at('raw/1/a.uvh5'), 1, 1);
  fs.writeFileSync(pipeline, CHAIN.replace('pols: xx', 'pols: yy'));
  const { plan } = await runPipeline(pipeline, { dryRun: true });
  expect(plan?.steps.map(({ step }) => step)).toEqual([
    'cut/1/a',
    'cut/1/b',
    'pick/1/a',
    'pick/1/b',
    'join/1',
  ]);
  expect(plan?.steps[2].reason).toBe('pols changed');

  // What is made again is the same, so the join stands.
  fs.writeFileSync(pipeline, CHAIN);
  fs.writeFileSync(at('pick/b.uvh5'), 'edited');
  const { stages } = await runPipeline(pipeline);
  expect(stages.map(({ run }) => run)).toEqual([1, 1, 0, 0]);
  const kept = fs.readdirSync(at('pick')).filter((name) => name.includes('altered'));
  expect(fs.readFileSync(at(`pick/${kept[0]}`), 'utf8')).toBe('edited');
});

test("a bad file fails its own branch until it is mended, and another's file is left alone", async () => {
  const { pipeline, at, observe } = chain();
  fs.writeFileSync(at('raw/1/b.uvh5'), 'rubbish');
  const broken = await runPipeline(pipeline);
  expect(broken.steps).toEqual({ run: 4, skipped: 0, failed: 1, blocked: 1 });
  expect(broken.failures).toEqual([
    { step: 'cut/1/b', error: expect.stringContaining('raw/1/b.uvh5') },
  ]);
  expect(broken.incomplete).toEqual(
    ['join/1', 'whole/1'].map((step) => ({ step, leftOut: ['1/b'] })),
  );
  const { steps } = await pipelineStatus(await loadPipeline(pipeline, ignoreWarnings));
  expect(steps.map(({ state }) => state).join()).toBe('done,failed,done,blocked,done,done');
  const rowCount = contentOf(at('1.uvh5')).rows.timeJd.length;

  observe('b', 2459000.26);
  fs.writeFileSync(at('mine.uvh5'), 'mine');
  fs.appendFileSync(
    pipeline,
    '  clash: { task: convert, with: { inputs: $join, output: mine.uvh5 } }',
  );
  const mended = await runPipeline(pipeline);
  expect(mended.steps).toEqual({ run: 4, skipped: 2, failed: 1, blocked: 0 });
  expect(mended.failures[0].error).toContain('this pipeline did not make it');
  expect(fs.readFileSync(at('mine.uvh5'), 'utf8')).toBe('mine');
  expect(contentOf(at('1.uvh5')).rows.timeJd).toHaveLength(2 * rowCount);
});

test("the memo's template takes three corrupted nights to the true sky, within the noise", async () => {
  const [folder, sefd, channels] = [scratchFolder(), 2000, 64];
  const pipeline = await simulateSeason(folder, { sefd, channels });
  const { steps } = await runPipeline(pipeline);
  expect(steps).toEqual({ run: 63, skipped: 0, failed: 0, blocked: 0 });
  await runInline('lstbin', { inputs: [join(folder, 'truth')], output: join(folder, 'true.uvh5') });
  const truth = contentOf(join(folder, 'true.uvh5'));
  const binned = contentOf(join(folder, 'products/LSTBIN/groups_1/LST.OCRSL.uvh5'));
  // The radiometer equation for one integration of 10 s, where xx holds half of Stokes I.
  const variance = (sefd / 2) ** 2 / ((50e6 / channels) * 10);
  let [chiSquared, signal, count, crossCount] = [0, 0, 0, 0];
  binned.flags.forEach((flag, at) => {
    const row = Math.floor(at / channels);
    if (binned.rows.antenna1[row] === binned.rows.antenna2[row]) return;
    crossCount++;
    if (flag) return;
    const weight = binned.sampleCounts[at] / variance;
    for (const part of [2 * at, 2 * at + 1]) {
      chiSquared += weight * (binned.data[part] - truth.data[part]) ** 2;
      signal += weight * truth.data[part] ** 2;
    }
    count++;
  });
  expect(count / crossCount).toBeGreaterThan(0.85);
  expect(signal / count).toBeGreaterThan(1000);
  expect(chiSquared / count).toBeLessThan(1.3);
});
