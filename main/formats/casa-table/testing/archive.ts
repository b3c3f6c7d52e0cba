import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect } from 'vitest';
import { InputError } from '../../../science/errors.ts';
import { seededRandom } from '../../../science/numerics/random.ts';

const TAR_BLOCK = 512;

/** Unpacks a .tar.gz into a folder that is removed after the test file has run. */
export function unpacked(archive: string) {
  const folder = mkdtempSync(join(tmpdir(), 'fringeworks-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const tar = gunzipSync(readFileSync(archive));
  for (let at = 0; tar[at];) {
    const path = join(folder, tar.toString('latin1', at, at + 100).split('\0')[0]);
    const size = parseInt(tar.toString('latin1', at + 124, at + 136), 8);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, tar.subarray(at + TAR_BLOCK, at + TAR_BLOCK + size));
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
  return folder;
}

/** Cuts or scribbles on one file of a folder at a time. Reading must succeed or be explained. */
export function expectDamageExplained(folder: string, rounds: number, read: () => void) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
  let explained = 0;
  for (let round = 0; round < rounds; round++) {
    const random = seededRandom(260, round);
    const below = (limit: number) => Math.floor(random.uniform() * limit);
    const path = files[below(files.length)];
    const whole = readFileSync(path);
    const bytes = Buffer.from(round % 4 === 0 ? whole.subarray(0, below(whole.length)) : whole);
    for (let count = round % 4; count > 0; count--) {
      const reach = round % 3 === 0 ? Math.min(bytes.length, 6000) : bytes.length;
      bytes[below(reach)] = [0, 255, 127, 48 + below(10), below(256)][below(5)];
    }
    writeFileSync(path, bytes);
    try {
      read();
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`Round ${round}, ${path}`, { cause: error });
      explained++;
    } finally {
      writeFileSync(path, whole);
    }
  }
  expect(explained).toBeGreaterThan(0);
}
