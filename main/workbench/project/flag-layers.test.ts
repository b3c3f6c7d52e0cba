import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFlagLayers } from '../../formats/flag-layers/read.ts';
import { startClient } from '../testing/client.ts';
import { noiseFile } from '../testing/files.ts';

const layerOf = (...paths: string[]) => ({
  reason: "O'Brien's; DROP TABLE",
  enabled: false,
  rules: paths.map((path) => ({ kind: 'mask', path })),
});

test('masks are found whether they stay or move with the project, and go with their dataset', async () => {
  const { root, ask } = await startClient();
  const [before, after] = ['before', 'after'].map((name) => join(root, name));
  const masksIn = (place: string) => [
    join(place, 'project', 'in.h5'),
    join(place, 'beside.h5'),
    join(root, 'far.h5'),
  ];
  mkdirSync(before);
  await ask('POST /api/project/create', { folder: join(before, 'project') });
  for (const path of masksIn(before)) writeFileSync(path, '');
  const { id } = await ask('POST /api/files', { paths: [noiseFile(join(root, 'night.uvh5'))] });
  const layers = [layerOf(...masksIn(before))];
  await ask('PUT /api/flag-layers/:id', layers, id);
  const { path } = await ask('POST /api/flag-layers/file', [layerOf(masksIn(before)[0])]);

  await ask('POST /api/project/open', { folder: join(root, 'project') });
  renameSync(before, after);
  await ask('POST /api/project/open', { folder: join(after, 'project') });
  expect(await ask('GET /api/flag-layers')).toEqual({ [id]: [layerOf(...masksIn(after))] });
  expect(readFlagLayers(path.replace(before, after))).toEqual([layerOf(masksIn(after)[0])]);

  await expect(ask('PUT /api/flag-layers/:id', [{ rules: 3 }], id)).rejects.toThrow(
    /400 .*malformed/,
  );
  await ask('DELETE /api/files/:id', undefined, id);
  expect(await ask('GET /api/flag-layers')).toEqual({});
  await expect(ask('PUT /api/flag-layers/:id', layers, id)).rejects.toThrow(
    'no longer in the project',
  );
});
