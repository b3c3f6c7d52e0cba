import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import * as models from './models.ts';

test("the manual's example prints what its comments say", async () => {
  const page = readFileSync(new URL('../../../docs/models.md', import.meta.url), 'utf8');
  const example = /```js\n(.*?)```/s.exec(page)![1];
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, 'example.mjs'),
    example.replace('fringeworks/models', new URL('models.ts', import.meta.url).href),
  );
  const printed = execFileSync(process.execPath, ['example.mjs'], {
    cwd,
    encoding: 'utf8',
    env: { NO_COLOR: '1' },
  });
  const promised = [...example.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, text]) => text);
  expect(printed.trim().split(/\r?\n/)).toEqual(promised);

  const path = join(cwd, 'ring.fits');
  const map = models.readIntensityMap(path);
  expect(models.mapFlux(map)[0]).toBeCloseTo(0.8, 6);
  await expect(models.writeIntensityMap(map, path)).rejects.toThrow(models.InputError);
}, 30_000);

test('every kind of part has a constructor', () => {
  const names = Object.keys(models.PARTS).map((kind) =>
    kind.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
  );
  expect(names.filter((name) => !(name in models))).toEqual([]);
});
