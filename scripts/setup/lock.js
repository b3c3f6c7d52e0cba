import { createHash } from 'node:crypto';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ROOT, say } from './commands.js';

const RETRY_MS = 100;

/** No step takes this long, so by then the holder's process id belongs to something else. */
const LONGEST_HOLD_MS = 3_600_000;

function isAbandoned(path) {
  try {
    const age = Date.now() - statSync(path).mtimeMs;
    const holder = Number(readFileSync(path, 'utf8'));
    if (!holder) return age > 10 * RETRY_MS;
    process.kill(holder, 0);
    return age > LONGEST_HOLD_MS;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

function take(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
    if (isAbandoned(path)) rmSync(path, { force: true });
    return false;
  }
}

/** Runs `action` while no other process runs one of the same name for this clone. */
export async function exclusively(name, action) {
  const clone = createHash('sha256').update(ROOT).digest('hex').slice(0, 16);
  const path = join(tmpdir(), `fringeworks-${clone}-${name}.lock`);
  for (let attempt = 0; !take(path); attempt++) {
    if (attempt === 20) say(`Waiting for another process to finish the step "${name}".`);
    await setTimeout(RETRY_MS);
  }
  try {
    return await action();
  } finally {
    rmSync(path, { force: true });
  }
}
