import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { spectrumStore } from './store.ts';

test.each([
  ['in memory', 3, false],
  ['on disk', 100_000, true],
])('spectra kept %s come back an item at a time', (_, timeCount, usesFile) => {
  const path = join(scratchFolder(), 'scratch');
  const shape = { timeCount, polarizationCount: 2, itemCount: 3, channelCount: 3, partCount: 2 };
  const store = spectrumStore(shape, path);
  store.put(2, 1, Float64Array.of(0, 1, 2, 3, 10, 11, 12, 13, 20, 21, 22, 23), 1);
  expect([...store.get(2, 1, 2, 1, 2)]).toEqual([12, 13, 22, 23]);
  expect(existsSync(path)).toBe(usesFile);
  store.close();
  expect(existsSync(path)).toBe(false);
});
