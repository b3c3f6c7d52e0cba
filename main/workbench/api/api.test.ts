import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { startClient } from '../testing/client.ts';
import { noiseFile } from '../testing/files.ts';

test('projects are created, opened and remembered, each with its own state', async () => {
  const { root, folder, ask } = await startClient();
  await ask('PUT /api/state/:key', { baseline: [0, 3] }, 'selection');
  const second = join(root, "second's project");
  expect(await ask('POST /api/project/create', { folder: second })).toEqual({
    folder: second,
    name: "second's project",
    files: [],
    runs: [],
  });
  expect(await ask('GET /api/state')).toEqual({});
  await expect(ask('POST /api/project/create', { folder })).rejects.toThrow(
    /400 .*project already/,
  );
  await expect(ask('POST /api/project/open', { folder: root })).rejects.toThrow(
    /400 .*expected a project/,
  );
  expect((await ask('GET /api/project')).folder).toBe(second);

  await ask('POST /api/project/open', { folder: join(folder, 'project.sqlite') });
  expect(await ask('GET /api/state')).toEqual({ selection: { baseline: [0, 3] } });
  expect((await ask('GET /api/recent')).slice(0, 2).map((one) => one.folder)).toEqual([
    folder,
    second,
  ]);
});

test('a file is linked with its summary, missed, relinked and removed, and never touched', async () => {
  const { root, ask } = await startClient();
  const path = noiseFile(join(root, 'raw', 'night.uvh5'), { timeCount: 4 });
  const bytes = fs.readFileSync(path);
  const file = await ask('POST /api/files', { paths: [path] });
  expect(file).toMatchObject({ name: 'night.uvh5', state: 'ready', sizeBytes: bytes.length });
  expect(file.summary).toMatchObject({ format: 'uvh5', antennaCount: 4, timeCount: 4 });

  fs.renameSync(join(root, 'raw'), join(root, 'archive'));
  expect((await ask('GET /api/project')).files).toMatchObject([
    { state: 'missing', paths: [path] },
  ]);
  const moved = join(root, 'archive', 'night.uvh5');
  const relinked = await ask(
    'POST /api/files/:id/relink',
    { paths: [join(root, 'archive')] },
    file.id,
  );
  expect(relinked).toMatchObject({ id: file.id, state: 'ready', paths: [moved] });

  await ask('DELETE /api/files/:id', undefined, file.id);
  expect((await ask('GET /api/project')).files).toEqual([]);
  expect(fs.readFileSync(moved).equals(bytes)).toBe(true);
});

test('the files of a night are one entry, and faults are found on the way in', async () => {
  const { root, ask } = await startClient();
  const paths = [0, 1].map((hour) =>
    noiseFile(join(root, 'night', `${hour}.uvh5`), { startJd: 2459000.25 + hour / 24 }),
  );
  for (const given of [paths, [join(root, 'night')]]) {
    expect(await ask('POST /api/files', { paths: given })).toMatchObject({
      paths: given,
      summary: { timeCount: 6 },
    });
  }
  const faulty = noiseDataset();
  faulty.metadata.rows.uvw.forEach((value, index, uvw) => (uvw[index] = -value));
  writeUvh5(faulty, join(root, 'flipped.uvh5'));
  const { findings } = await ask('POST /api/files', { paths: [join(root, 'flipped.uvh5')] });
  expect(findings.map(({ code }) => code)).toContainEqual(expect.stringMatching(/flip/));
});

test('an unreadable file is linked with the reason; an absent one or a plain folder is refused', async () => {
  const { root, ask } = await startClient();
  const path = noiseFile(join(root, 'cut.uvh5'));
  fs.truncateSync(path, 2000);
  expect(await ask('POST /api/files', { paths: [path] })).toMatchObject({
    summary: null,
    remarks: [expect.stringContaining('cut.uvh5')],
  });
  await expect(ask('POST /api/files', { paths: ['nowhere'] })).rejects.toThrow(
    /400 .*no such file/,
  );
  await expect(ask('POST /api/files', { paths: ['products'] })).rejects.toThrow(/400 .*products/);
});

test('a folder is listed with projects and folders first, and names in natural order', async () => {
  const { root, ask } = await startClient();
  for (const name of ['a10', 'a9', '.hidden']) fs.writeFileSync(join(root, name), 'abc');
  fs.mkdirSync(join(root, 'z'));
  const { path, entries } = await ask('GET /api/folders');
  expect(path).toBe(root);
  expect(entries.map(({ name, kind, sizeBytes }) => `${name} ${kind} ${sizeBytes}`)).toEqual([
    'project project 0',
    'z folder 0',
    'a9 file 3',
    'a10 file 3',
  ]);
});

test('malformed requests get a reason and status 400', async () => {
  const { send, ask } = await startClient();
  await expect(ask('POST /api/files', { paths: [] })).rejects.toThrow(/400 [^]*paths/);
  await expect(ask('POST /api/files', { paths: ['a\0b'] })).rejects.toThrow(
    /400 [^]*null character/,
  );
  await expect(ask('POST /api/runs')).rejects.toThrow(/400 Expected JSON/);
  await expect(ask('GET /api/runs/:id', undefined, 'x')).rejects.toThrow(/^400/);
  await expect(ask('GET /api/runs/:id', undefined, 9)).rejects.toThrow(/400 .*no run 9/);
  const view = await send('/api/views/nothing', { method: 'POST', body: '{}' });
  expect([view.status, await view.json()]).toEqual([400, { error: 'There is no view "nothing".' }]);
});

test('pages come with a strict policy, and only from their folder', async () => {
  const { root, send } = await startClient();
  fs.mkdirSync(join(root, 'renderer', 'assets'), { recursive: true });
  fs.writeFileSync(join(root, 'renderer', 'index.html'), '<p>window');
  fs.writeFileSync(join(root, 'renderer', 'assets', 'a-B_1.js'), '');
  fs.writeFileSync(join(root, 'outside.txt'), 'private');
  const home = await send('/');
  expect(await home.text()).toBe('<p>window');
  expect(home.headers.get('content-security-policy')).toMatch(/^default-src 'self';/);
  expect((await send('/assets/a-B_1.js')).headers.get('content-type')).toMatch(/javascript/);
  for (const way of [
    '/..',
    '/%2e%2e',
    '/assets/..%2f..',
    '/assets%5c..%5c..',
    `/${root}`,
    '/%00',
  ]) {
    for (const slash of ['/', '%2f'])
      expect((await send(`${way}${slash}outside.txt`)).status).toBe(404);
  }
});
