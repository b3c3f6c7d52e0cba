import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { noiseDataset } from '../../../testing/visibilities.ts';
import type { RunSummary } from '../summary.ts';
import { pipelineWith, runPipeline } from '../testing/pipelines.ts';
import { simulateSeason } from '../testing/season.ts';
import {
  type BackEndName,
  canStart,
  familyOf,
  killAll,
  startCluster,
  takeProducts,
  type TestCluster,
} from './testing/cluster.ts';

const BACK_ENDS = ['slurm', 'makeflow'] as const;
const AWKWARD = `it's "a" $(touch pwned) \`touch pwned\` %j; #`;
const GATE = join(tmpdir(), `fringeworks-gate-${process.pid}`);
const STEP = /step\.worker/;
const PATIENCE = { timeout: 100_000, interval: 30 };

const CHAIN = `
files: raw/$night/$file.uvh5
steps:
  cut:
    task: convert
    per: file
    resources: { threads: 2, memory: 500MB, time: 5min }
    with: { inputs: $raw, channels: '0:4', output: products/$file.uvh5 }
  join: { task: convert, per: night, with: { inputs: $cut, output: products/night.uvh5 } }
`;

/** Two files of one night, with names that a shell would like to run. */
function chain(text = CHAIN) {
  const folder = join(scratchFolder(), AWKWARD);
  const [pipeline, night] = [join(folder, 'pipeline.yaml'), join(folder, 'raw', AWKWARD)];
  fs.mkdirSync(night, { recursive: true });
  fs.writeFileSync(pipeline, text);
  ['a', AWKWARD].forEach((name, at) =>
    writeUvh5(noiseDataset({ startJd: 2459000.25 + at / 100 }), join(night, `${name}.uvh5`)),
  );
  return { pipeline, night };
}

async function productsHere(pipeline: string) {
  await runPipeline(pipeline);
  return takeProducts(pipeline);
}

async function summaryOf({ ended }: ReturnType<TestCluster['run']>) {
  const { output, errors } = await ended;
  expect(output, errors).toContain('"steps"');
  return JSON.parse(output) as RunSummary;
}

test.each([
  ['slurm', 'sbatch'],
  ['makeflow', 'makeflow'],
])('--on %s without %s is refused before anything is written', async (on, program) => {
  const pipeline = pipelineWith(CHAIN, { 'raw/1/a.uvh5': '' });
  vi.stubEnv('PATH', scratchFolder());
  const running = runPipeline(pipeline, { on }).finally(() => vi.unstubAllEnvs());
  await expect(running).rejects.toThrow(`There is no ${program} on the PATH`);
  expect(fs.readdirSync(dirname(pipeline)).sort()).toEqual(['pipeline.yaml', 'raw']);
});

function useCluster(on: BackEndName) {
  const gate = new URL('testing/gate.ts', import.meta.url).href;
  const held = {} as { cluster: TestCluster };
  beforeAll(async () => {
    held.cluster = await startCluster(on, {
      NODE_OPTIONS: `--import=${gate}`,
      CLUSTER_TEST_GATE: GATE,
    });
  });
  afterEach(() => fs.rmSync(GATE, { force: true }));
  afterAll(() => held.cluster.stop());
  return held;
}

/** Starts a run, and waits until both of the chain's first steps are held at the gate. */
async function runToGate(cluster: TestCluster, pipeline: string) {
  fs.writeFileSync(GATE, '');
  const run = cluster.run(pipeline, '--json');
  await expect.poll(() => cluster.processes(STEP), PATIENCE).toHaveLength(2);
  return run;
}

describe.for(BACK_ENDS)('on %s', (on) => {
  describe.skipIf(!canStart(on))('a real cluster', () => {
    const held = useCluster(on);

    test("the memo's template gives the products of a local run, byte for byte", async () => {
      const pipeline = await simulateSeason(scratchFolder());
      fs.appendFileSync(pipeline, '\nresources: { batch: 6 }\n');
      const expected = await productsHere(pipeline);
      const { steps } = await summaryOf(held.cluster.run(pipeline, '--json'));
      expect(steps).toEqual({ run: 63, skipped: 0, failed: 0, blocked: 0 });
      expect(Object.keys(expected)).toContain('LSTBIN/groups_1/LST.OCRSL.uvh5');
      expect(takeProducts(pipeline)).toEqual(expected);
    }, 300_000);

    test('kills lose nothing, a bad file fails its own branch, and names stay text', async () => {
      const { cluster } = held;
      const { pipeline, night } = chain();
      fs.writeFileSync(join(night, 'z.uvh5'), 'rubbish');
      const expected = await productsHere(pipeline);
      const first = await runToGate(cluster, pipeline);
      const { output } = await cluster.start('ss', '-Hltun').ended;
      expect(output).toMatch(
        on === 'slurm' ? /^(.* 127\.0\.0\.1:681[78] .*\n){2}$/ : /^.*:9123 .*\n$/,
      );
      expect((await cluster.start('ip', '-o', 'link', 'show', 'up').ended).output).toMatch(
        /^1: lo:.*\n$/,
      );

      first.signal('SIGKILL');
      await first.ended;
      const second = cluster.run(pipeline, '--json');
      const [worker] = cluster.processes(
        on === 'slurm' ? /^\S*sh \S*slurm_script/ : /^work_queue_worker/,
      );
      const family = familyOf(worker);
      killAll([...family, ...cluster.processes(STEP)]);
      fs.rmSync(GATE);
      const { failures, steps } = await summaryOf(second);
      expect(steps).toMatchObject({ failed: 1, blocked: 0 });
      expect(failures).toEqual([
        { step: `cut/${AWKWARD}/z`, error: expect.stringContaining('z.uvh5') },
      ]);
      const names = fs.readdirSync(dirname(pipeline), { recursive: true, encoding: 'utf8' });
      expect(names.filter((name) => /(^|\/)pwned$|sqlite/.test(name))).toEqual([]);
      expect(takeProducts(pipeline)).toEqual(expected);
    });

    // A known fault: Work Queue's workers sometimes go on with their steps after the manager ends.
    test.skipIf(on === 'makeflow')('Ctrl-C stops every job', async () => {
      const { cluster } = held;
      const { pipeline } = chain(CHAIN.replace('threads: 2', 'threads: 1'));
      const run = await runToGate(cluster, pipeline);
      run.signal('SIGINT');
      expect((await run.ended).errors).toMatch(/cancelled/i);
      await expect
        .poll(() => cluster.processes(/step\.worker|pipeline step|^makeflow/), PATIENCE)
        .toEqual([]);
      if (on === 'slurm')
        expect((await cluster.start('squeue', '-h', '-tPD,R').ended).output).toBe('');
      expect(fs.existsSync(join(dirname(pipeline), 'products'))).toBe(false);
    });

    if (on !== 'slurm') return;

    test('a resumed run submits nothing twice, and jobs have their resources', async () => {
      const { cluster } = held;
      const { pipeline } = chain();
      const log = join(dirname(cluster.env.SLURM_CONF ?? ''), 'jobs.txt');
      const before = fs.readFileSync(log, 'utf8').length;
      const first = await runToGate(cluster, pipeline);
      const queue = async () =>
        (await cluster.start('squeue', '-hr', '-o%k %c %m %l %T').ended).output
          .trim()
          .split('\n')
          .sort();
      await expect
        .poll(queue, PATIENCE)
        .toEqual([
          '1-cut 2 620M 5:00 RUNNING',
          '1-cut 2 620M 5:00 RUNNING',
          '2-join 1 2051M UNLIMITED PENDING',
        ]);
      first.signal('SIGKILL');
      await first.ended;
      const second = cluster.run(pipeline, '--json');
      await expect.poll(second.errors, PATIENCE).toContain('Waiting for 3 jobs of an earlier run');
      fs.rmSync(GATE);
      expect((await summaryOf(second)).steps).toMatchObject({ run: 3, failed: 0 });
      expect(
        fs
          .readFileSync(log, 'utf8')
          .slice(before)
          .match(/^JobId/gm),
      ).toHaveLength(3);
    });

    test('a job that is lost is submitted again, and one that is cancelled is not', async () => {
      const { cluster } = held;
      const run = await runToGate(cluster, chain().pipeline);
      const ids = async (state: string) =>
        (await cluster.start('squeue', '-hr', `-t${state}`, '-o%i').ended).output.match(/\S+/g) ??
        [];
      const [cancelled, lost] = await ids('R');
      await cluster.start('scancel', cancelled).ended;
      await cluster.start('scancel', '--full', '--signal=USR2', lost).ended;
      await expect
        .poll(async () => (await ids('R')).filter((id) => [cancelled, lost].includes(id)), PATIENCE)
        .toEqual([]);
      fs.rmSync(GATE);
      const { steps, failures } = await summaryOf(run);
      expect(steps).toEqual({ run: 2, skipped: 0, failed: 1, blocked: 0 });
      expect(failures[0].error).toContain(`job ${cancelled} ended as CANCELLED`);
    });

    test('resources that Slurm would refuse are reported before anything runs', async () => {
      const { pipeline } = chain(CHAIN.replace('time: 5min', 'partition: none'));
      const { errors } = await held.cluster.run(pipeline).ended;
      expect(errors).toMatch(/line \d+.*would not take the step cut.*invalid partition/);
      expect(fs.readdirSync(dirname(pipeline)).sort()).toEqual(['pipeline.yaml', 'raw']);
    });
  });
});
