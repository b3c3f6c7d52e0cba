import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: 1420405751, numRuns: 50 });

const home = mkdtempSync(join(tmpdir(), 'fringeworks-home-'));
process.env.FRINGEWORKS_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true }));
