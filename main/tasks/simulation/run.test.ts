import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { skyPreset, telescopePreset } from '../../formats/presets/presets.ts';
import { readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { workloadOf } from '../../science/simulation/cost.ts';
import { evenObservation } from '../../science/simulation/observation.ts';
import { partSize } from '../../science/simulation/partition.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { Runner } from '../../workbench/jobs/runner.ts';
import { CASES, writeCase } from './testing/cases.ts';
import { simulateHere } from './testing/run.ts';

const crowded = {
  ...CASES['reversed, by baseline'],
  sources: { catalog: 'mock', mock_arrangement: 'random', Nsrcs: 1500 },
};

test('cutting every axis to fit a small memory changes nothing, and nor do threads', async () => {
  const obsparam = writeCase(crowded);
  const size = partSize(workloadOf(readObsparam(obsparam).observation), 'double', 8000);
  expect(size).toEqual({ times: 1, baselines: 3, channels: 1, sources: 500 });
  const whole = await simulateHere(obsparam, 'double');
  const cut = await simulateHere(obsparam, 'double', { memoryBytes: 8000, threads: 1 });
  const threaded = await simulateHere(obsparam, 'double', { memoryBytes: 8000, threads: 7 });
  expectSameVisibilities(cut.dataset, whole.dataset, { data: 1e-12 });
  expect(threaded.dataset.read().data).toEqual(cut.dataset.read().data);
});

test('sources that never rise are counted, and a sky of them is refused', async () => {
  expect((await simulateHere(writeCase(), 'single')).result).toMatchObject({
    sourceCount: 4,
    neverRisenCount: 1,
  });
  const north = writeCase({ catalogue: ['source_id ra_icrs dec_icrs flux', 'polaris 38 89 1'] });
  await expect(simulateHere(north, 'single')).rejects.toThrow(
    /obsparam.yaml: no source \(of 1\) is above the horizon/,
  );
});

test('dates beyond the table of Earth orientation get a warning', async () => {
  const time = { start_time: 2480000, Ntimes: 1, integration_time: 1 };
  const { warnings } = await simulateHere(writeCase({ ...CASES['mock zenith'], time }), 'single');
  expect(warnings).toEqual([expect.stringContaining('Earth orientation is known from')]);
});

test.each([
  'ends and a step',
  'lists and an offset',
  'listed baselines',
  'one feed',
  'the older spelling of beams',
])('the files written for "%s" give the same visibilities', async (name) => {
  const original = writeCase(CASES[name]);
  const { observation, inputs } = readObsparam(original);
  const catalogue = inputs.find((path) => path.endsWith('.skyh5'));
  const rewritten = await simulateHere(
    writeSimulationFiles(observation, scratchFolder(), catalogue),
    'double',
  );
  expect(rewritten.warnings).toEqual([]);
  expectSameVisibilities(rewritten.dataset, (await simulateHere(original, 'double')).dataset);
});

test('the pool writes where the filing section says, and a cancelled run leaves nothing', async () => {
  const runner = new Runner({ threads: 2 });
  onTestFinished(() => runner.close());
  const outdir = scratchFolder();
  const obsparam = writeCase({ filing: { outdir, outfile_prefix: 'sim', outfile_suffix: 'a' } });
  await runner.run('simulate', { obsparam });
  await runner.run('simulate', { obsparam });
  expect(readdirSync(outdir).sort()).toEqual(['sim_a.uvh5', 'sim_a_0.uvh5']);

  const mwa = telescopePreset('mwa');
  const sampling = { ...mwa.sampling, startJd: 2460000, timeCount: 30 };
  const long = writeSimulationFiles(
    evenObservation(mwa, skyPreset('bright'), sampling),
    scratchFolder(),
  );
  const output = join(scratchFolder(), 'long.uvh5');
  const controller = new AbortController();
  const onProgress = ({ fraction }: { fraction: number }) => fraction > 0 && controller.abort();
  const run = runner.run(
    'simulate',
    { obsparam: long, output },
    { signal: controller.signal, onProgress },
  );
  await expect(run).rejects.toThrow('Cancelled');
  expect(existsSync(output)).toBe(false);
  expect(readdirSync(dirname(output))).toEqual([]);
});
