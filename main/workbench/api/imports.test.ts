import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { noiseDataset, type NoiseOptions } from '../../testing/visibilities.ts';
import { startClient } from '../testing/client.ts';

async function startImporting() {
  const client = await startClient();
  const { root, folder, ask, send } = client;
  const write = (name: string, options?: NoiseOptions) => {
    writeUvh5(noiseDataset(options), join(root, name));
    return join(root, name);
  };
  const put = (id: string, path: string, body: RequestInit['body']) =>
    send(`/api/uploads/${id}?${new URLSearchParams({ path })}`, {
      method: 'PUT',
      body,
      duplex: 'half',
    });
  async function upload(members: Record<string, RequestInit['body']>) {
    const { id } = await ask('POST /api/uploads');
    for (const [path, body] of Object.entries(members)) await put(id, path, body);
    return ask('POST /api/uploads/:id/finish', undefined, id);
  }
  return { ...client, write, put, upload, uploaded: () => fs.readdirSync(join(folder, 'uploads')) };
}

test('an upload is kept in the project under a name of its own', async () => {
  const { folder, write, upload, uploaded } = await startImporting();
  const body = fs.readFileSync(write('night.uvh5'));
  for (const path of ['night.uvh5', 'night.uvh5', '../up.uvh5']) await upload({ [path]: body });
  expect(uploaded()).toEqual(['night-2.uvh5', 'night.uvh5', 'untitled']);
  expect(fs.readFileSync(join(folder, 'uploads', 'night-2.uvh5')).equals(body)).toBe(true);
});

test('an uploaded folder is one dataset', async () => {
  const { write, upload } = await startImporting();
  const { files } = await upload({
    'night/a.uvh5': fs.readFileSync(write('a.uvh5')),
    'night/b.uvh5': fs.readFileSync(write('b.uvh5', { startJd: 2459000.26 })),
    'night/log.txt': 'cloudy',
  });
  expect(files).toMatchObject([{ name: 'night', summary: { timeCount: 6 } }]);
});

test('an upload that breaks off, or holds nothing of use, leaves nothing', async () => {
  const { ask, write, put, upload, uploaded } = await startImporting();
  const { id } = await ask('POST /api/uploads');
  await put(id, 'night/a.uvh5', fs.readFileSync(write('a.uvh5')));
  const broken = new ReadableStream({
    start: (controller) => controller.enqueue(new Uint8Array(1000)),
    pull: (controller) => controller.error(new Error('The connection was lost.')),
  });
  expect((await put(id, 'night/b.uvh5', broken)).ok).toBe(false);
  await expect(ask('POST /api/uploads/:id/finish', undefined, id)).rejects.toThrow('has ended');
  await expect(upload({ 'notes/log.txt': 'cloudy' })).rejects.toThrow(
    /log\.txt.*not in any format/,
  );
  expect(uploaded()).toEqual([]);
  expect((await ask('GET /api/project')).files).toEqual([]);
});

test('files that do not join are added singly, with the reason', async () => {
  const { ask, write } = await startImporting();
  const paths = [write('a.uvh5'), write('again.uvh5')];
  const { files, remarks } = await ask('POST /api/imports', { paths });
  expect(files.map(({ name }) => name)).toEqual(['a.uvh5', 'again.uvh5']);
  expect(remarks).toEqual([expect.stringMatching(/do not join.*again\.uvh5/s)]);
});

test.skipIf(!hasRealData)('a mixture is sorted into datasets, gains and skies', async () => {
  const { ask } = await startImporting();
  const paths = [
    'mwa/1320409688.metafits',
    'sky/pointsource_catalog.txt',
    'mwa/1320409688_20211108122750_mini_ch137_000.fits',
    'cal/zen.2457698.40355.xx.gain.calfits',
  ].map((name) => realData(name));
  const { files } = await ask('POST /api/imports', { paths });
  const entries = files.map(({ summary, paths }) => `${summary?.kind} ${paths.length}`);
  expect(entries).toEqual(['visibilities 2', 'gains 1', 'sky 1']);
});

test("a run's faults are given by parameter", async () => {
  const { ask, write } = await startImporting();
  const faultsOf = (parameters: object) => ask('POST /api/faults', { task: 'average', parameters });
  const inputs = [write('a.uvh5')];
  expect(await faultsOf({ output: inputs[0], timeCount: 0.5 })).toEqual([
    { field: 'inputs', message: 'This is needed.' },
    { field: 'timeCount', message: expect.stringContaining('int') },
    { field: 'output', message: expect.stringContaining('has this name already') },
  ]);
  expect(await faultsOf({ inputs, output: 'b.uvh5' })).toEqual([
    { field: null, message: 'Give --seconds, --time-count or --channel-count.' },
  ]);
});
