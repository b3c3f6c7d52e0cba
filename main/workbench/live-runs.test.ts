import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VERSION } from '../tasks/framework/version.ts';
import { Project } from './project/project.ts';
import { startClient } from './testing/client.ts';
import { obsparamIn, partialsIn, PATIENTLY } from './testing/simulations.ts';

async function simulating(length: 'short' | 'long') {
  const client = await startClient();
  const events = await client.listen();
  const obsparam = obsparamIn(join(client.root, 'set up'), length);
  const parameters = { obsparam, output: 'products/x.uvh5' };
  const { id } = await client.ask('POST /api/runs', { task: 'simulate', parameters });
  const detail = () => client.ask('GET /api/runs/:id', undefined, id);
  return { ...client, events, obsparam, id, detail, products: join(client.folder, 'products') };
}

test('a run is announced, recorded whole, and its output linked', async () => {
  const { events, obsparam, id, detail, products } = await simulating('short');
  const projects = () =>
    events.flatMap((event) => (event.type === 'project' ? [event.project] : []));
  const done = () => projects().find(({ runs }) => runs[0]?.state === 'done');
  await expect.poll(done, PATIENTLY).toBeDefined();
  const output = join(products, 'x.uvh5');
  expect(done()!.files).toMatchObject([{ paths: [output], runId: id, summary: { timeCount: 2 } }]);
  expect(events).toContainEqual(expect.objectContaining({ type: 'progress', runId: id }));
  const run = await detail();
  expect(run).toMatchObject({
    command: `fringeworks simulate '${obsparam}' -o ${output}`,
    version: VERSION,
    outputs: [output],
    canCancel: false,
  });
  expect(run.inputs).toEqual(
    expect.arrayContaining([obsparam, join(obsparam, '..', 'layout.csv')]),
  );
  expect(run.endedAt! >= run.startedAt).toBe(true);
  expect(run.log.at(-1)?.message).toContain('x.uvh5');
});

test('a cancelled run stops and leaves nothing', async () => {
  const { ask, id, products } = await simulating('long');
  await expect.poll(() => partialsIn(products), PATIENTLY).toHaveLength(1);
  expect(await ask('POST /api/runs/:id/cancel', undefined, id)).toMatchObject({
    state: 'cancelled',
    outputs: [],
  });
  expect(readdirSync(products)).toEqual([]);
});

test('a run carries on when another project is opened, and is cancelled by closing', async () => {
  const { ask, root, folder, workbench, products } = await simulating('long');
  await ask('POST /api/project/create', { folder: join(root, 'other') });
  await expect.poll(() => partialsIn(products), PATIENTLY).toHaveLength(1);
  await ask('POST /api/project/open', { folder });
  expect((await ask('GET /api/project')).runs).toMatchObject([
    { state: 'running', canCancel: true },
  ]);
  await workbench.close();
  const project = Project.open(folder);
  expect(project.runs.list()).toMatchObject([{ state: 'cancelled' }]);
  project.close();
  expect(readdirSync(products)).toEqual([]);
});

test('wrong parameters are refused at once, and a bad file is in the record', async () => {
  const { ask } = await startClient();
  await expect(ask('POST /api/runs', { task: 'info', parameters: {} })).rejects.toThrow(
    /400 files is required/,
  );
  await expect(ask('POST /api/runs', { task: 'nothing', parameters: {} })).rejects.toThrow(
    /400 There is no task/,
  );
  await ask('POST /api/runs', { task: 'info', parameters: { files: ['absent.uvh5'] } });
  await expect
    .poll(async () => (await ask('GET /api/project')).runs, PATIENTLY)
    .toMatchObject([
      { state: 'failed', error: expect.stringMatching(/absent.uvh5: there is no such/) },
    ]);
});

test('tasks are described, and a command is shown without a run', async () => {
  const { ask, folder } = await startClient();
  const info = (await ask('GET /api/tasks')).find(({ name }) => name === 'info');
  expect(info?.fields[0]).toMatchObject({ role: 'input', isRequired: true });
  expect(await ask('POST /api/command', { task: 'info', parameters: { files: ['$(x)'] } })).toEqual(
    {
      command: `fringeworks info '${folder}/$(x)'`,
    },
  );
  expect((await ask('GET /api/project')).runs).toEqual([]);
});

test('a set-up from the window is kept beside its result, and a second gets its own folder', async () => {
  const { ask, folder } = await startClient();
  const sampling = {
    startJd: 2460615.4,
    timeCount: 2,
    integrationTime: 10,
    startFrequency: 1e8,
    channelCount: 3,
    channelWidth: 1e6,
  };
  const setUp = { telescope: 'hera', antennaCount: 3, sampling };
  const request = { name: 'a/b', setUp, parameters: { precision: 'double' } };
  await ask('POST /api/simulations', request);
  await expect
    .poll(async () => (await ask('GET /api/project')).files, PATIENTLY)
    .toMatchObject([
      {
        paths: [join(folder, 'products/a_b/a_b.uvh5')],
        summary: { baselineCount: 6 },
        findings: [],
      },
    ]);
  const second = join(folder, 'products', 'a_b-2');
  expect(await ask('POST /api/simulations/command', request)).toEqual({
    command: `fringeworks simulate ${second}/obsparam.yaml -o ${second}/a_b-2.uvh5 --precision double`,
  });
  expect(readdirSync(second)).toContain('obsparam.yaml');
  expect((await ask('GET /api/project')).runs).toHaveLength(1);
});

test('a set-up that is refused leaves no folder', async () => {
  const { ask, folder } = await startClient();
  await expect(ask('POST /api/simulations', { name: 'x', setUp: {} })).rejects.toThrow(/^400/);
  expect(readdirSync(join(folder, 'products'))).toEqual([]);
});
