import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

const realDataFolder =
  process.env.FRINGEWORKS_TEST_DATA ?? resolve(import.meta.dirname, '../../../shared/data');

/** For `test.skipIf(!hasRealData)`: the telescopes' files are not part of the repository. */
export const hasRealData = existsSync(realDataFolder);

export const realData = (...parts: string[]) => join(realDataFolder, ...parts);

/** An empty folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fringeworks-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
