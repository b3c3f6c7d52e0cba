import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';

fc.configureGlobal({ seed: 1420405751, numRuns: 50 });

const home = mkdtempSync(join(tmpdir(), 'fringeworks-home-'));
process.env.FRINGEWORKS_HOME = home;
process.on('exit', () => rmSync(home, { recursive: true, force: true }));
