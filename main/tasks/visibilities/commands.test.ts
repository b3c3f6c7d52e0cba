import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { withColumns } from '../../science/visibilities/view.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { Runner } from '../../workbench/jobs/runner.ts';

const runner = new Runner({ threads: 1 });
afterAll(() => runner.close());

function saved(dataset = noiseDataset()) {
  const path = join(scratchFolder(), 'in.uvh5');
  writeUvh5(dataset, path);
  return path;
}

function opened(path: string) {
  const dataset = openVisibilities(path);
  onTestFinished(() => dataset.close());
  return dataset;
}

const run = async (task: string, parameters: object) =>
  (await runner.run(task, { ...parameters })).result;

/** Runs a task on the noise, unless it is given other inputs, into a new file. */
const derive = (task: string, parameters: object) =>
  run(task, { inputs: [saved()], output: join(scratchFolder(), 'out.uvh5'), ...parameters });

test.each([
  [
    'convert',
    { antennas: '0, 3', pols: 'XX,nn', channels: '1:3', times: '0:2' },
    { baselineCount: 3, polarizations: ['xx', 'yy'], channelCount: 2, timeCount: 2 },
  ],
  [
    'convert',
    { baselines: '3_0_xy,11_12_yx', channels: '::2', times: '1:' },
    { baselineCount: 2, polarizations: ['yx'], channelCount: 3, timeCount: 2 },
  ],
  [
    'convert',
    { frequencyRange: '150.1 MHz:0.1503GHz', timeRange: '2020-05-30T18:00:05Z,2459001' },
    { channelCount: 3, timeCount: 2 },
  ],
  ['convert', { basis: 'stokes', pols: 'I,V', polOrder: 'V,I' }, { polarizations: ['pV', 'pI'] }],
  [
    'convert',
    { xOrientation: 'north', pols: 'ee' },
    { polarizations: ['yy'], xOrientation: 'north' },
  ],
  [
    'phase',
    { time: '2020-05-30 18:00' },
    { phaseCentres: [{ name: 'zenith_at_jd2459000.250000' }] },
  ],
  [
    'phase',
    { ra: 0, dec: 0, name: 'origin' },
    { phaseCentres: [{ name: 'origin', raDeg: 0, decDeg: 0 }] },
  ],
  [
    'average',
    { timeCount: 2, channelCount: 2, dropRagged: true },
    { timeCount: 1, channelCount: 2 },
  ],
  ['resample', { seconds: 5 }, { timeCount: 6, integrationTimeRange: [5, 5] }],
  ['redundancy compress', { method: 'average' }, { baselineCount: 7 }],
  ['redundancy inflate', {}, { baselineCount: 10 }],
])('%s %j', async (task, parameters, expected) => {
  expect(await derive(task, parameters)).toMatchObject(expected);
});

test.each([
  ['convert', { channels: '20:10' }, /^--channels: expected indices from 0.*found "20:10"/],
  ['convert', { baselines: '1,2' }, /^--baselines: expected pairs/],
  ['convert', { lstRange: '10,300' }, /^--lst-range: expected two LSTs in hours/],
  ['convert', { gainConvention: 'divide' }, /^--gain-convention does not apply to visibilities/],
  ['convert', { stokesConvention: 'sum' }, /^--stokes-convention needs --basis/],
  ['phase', { ra: 10 }, /^Give one of: --ra with --dec/],
  ['phase', { ra: 10, dec: 0, drift: true }, /^Give one of/],
  ['phase', { ra: 10, dec: 91 }, /^--dec: /],
  ['average', {}, /^Give --seconds/],
])('%s %j is wrong usage', async (task, parameters, message) => {
  await expect(derive(task, parameters)).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringMatching(message),
  });
});

test('phasing and then unphasing gives the file back', async () => {
  const phased = await derive('phase', { ra: 160, dec: -20 });
  const { output } = await derive('phase', { inputs: [phased.output], drift: true });
  expectSameVisibilities(opened(output), noiseDataset());
});

test('a file less itself is zero', async () => {
  const [first, output] = [saved(), join(scratchFolder(), 'out.uvh5')];
  await run('combine', { first, second: first, operation: 'difference', output });
  expect(new Set(opened(output).read().data)).toEqual(new Set([0]));
});

test('check fails on flipped uvw, and passes the copy that it repairs', async () => {
  const source = noiseDataset();
  const inputs = [
    saved(withColumns(source, { uvw: source.metadata.rows.uvw.map((value) => -value) })),
  ];
  expect(await run('check', { inputs })).toMatchObject({
    ok: false,
    findings: [{ file: inputs[0], code: 'uvw-flipped' }],
  });
  const { output, ...result } = await derive('check', { inputs, repair: ['uvw-flipped'] });
  expect(result).toMatchObject({ ok: true, repaired: [{ code: 'uvw-flipped' }] });
  expect(await run('check', { inputs: [output] })).toMatchObject({ ok: true, findings: [] });
});

test.skipIf(!hasRealData)("the telescopes' own files have no errors", async () => {
  const inputs = ['uvh5', 'uvfits', 'miriad', 'vlbi', 'cal'].map((folder) => realData(folder));
  expect(await run('check', { inputs, quick: true })).toMatchObject({ ok: true });
});

test('redundant groups are listed by length, and telescopes found by any name', async () => {
  const { groups } = await run('redundancy groups', { inputs: [saved()] });
  expect(groups.map(({ baselines }) => baselines.length)).toEqual([4, 1, 1, 1, 1, 1, 1]);
  expect(await run('telescopes', { name: 'evla' })).toMatchObject({
    telescopes: [{ name: 'VLA' }],
  });
  await expect(run('telescopes', { name: 'hubble' })).rejects.toThrow(/They are ALMA, APEX/);
});
