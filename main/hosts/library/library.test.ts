import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../index.ts';
import { range } from '../../science/numerics/indices.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';

test('a file phased, written as UVFITS, opened and unphased is what it was', async () => {
  const path = join(scratchFolder(), 'phased.uvfits');
  const original = noiseDataset();
  await library.writeVisibilities(library.phaseToTime(original, 2459000.25), path);
  const opened = library.openVisibilities(path);
  expect(library.checkVisibilities(opened)).toEqual([]);
  expectSameVisibilities(library.unphase(opened), original, { data: 1e-4 });
  opened.close();
});

test('a file that is open for reading is never replaced', async () => {
  const path = join(scratchFolder(), 'night.uvh5');
  await library.writeVisibilities(noiseDataset(), path);
  const before = readFileSync(path);
  const opened = library.openVisibilities(path);
  const averaged = library.averageChannels(opened, 5);
  await expect(library.writeVisibilities(averaged, path, { overwrite: true })).rejects.toThrow(
    'never replaced',
  );
  expect(readFileSync(path).equals(before)).toBe(true);
  averaged.close();
  await library.writeVisibilities(noiseDataset({ timeCount: 1 }), path, { overwrite: true });
  expect(await library.runTask('info', { files: [path] })).toMatchObject({ timeCount: 1 });
});

test('a file written in parts appears only when it is finished', async () => {
  const folder = scratchFolder();
  const original = noiseDataset();
  library.startUvh5(join(folder, 'abandoned.uvh5'), original.metadata).abandon();
  const parts = library.startUvh5(join(folder, 'parts.uvh5'), original.metadata);
  parts.write(original.read({ rows: range(12, 30) }), 12);
  parts.write(original.read({ rows: range(0, 12) }), 0);
  expect(readdirSync(folder)).not.toContain('parts.uvh5');
  await parts.finish();
  expect(readdirSync(folder)).toEqual(['parts.uvh5']);
  const opened = library.openVisibilities(folder);
  expectSameVisibilities(opened, original);
  opened.close();
});

test('a task that fails throws an InputError', async () => {
  await expect(library.runTask('info', { files: ['absent.uvh5'] })).rejects.toThrow(
    library.InputError,
  );
});
