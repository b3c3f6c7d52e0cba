// One run of a pipeline at a time. Each run takes the next number, and the highest holds the lock,
// so two that find a dead run's lock cannot both take it over.
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onFile } from '../../formats/files/access.ts';
import { isProcessAlive } from '../../formats/files/staging.ts';
import type { Job } from '../framework/task.ts';

export interface Holder {
  host: string;
  processId: number;
  startedAt: string;
}

const RENEWAL_MS = 1000;
const POLL_MS = 100;
/** Silence this long tells of a death on another machine, or one whose process id is in use again. */
const LONGEST_SILENCE_MS = 30_000;

const lockPath = (folder: string, turn: number): string => join(folder, `${turn}.lock`);

function turnsIn(folder: string): number[] {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  return names.filter((name) => /^\d+\.lock$/.test(name)).map((name) => parseInt(name));
}

/** A killed process keeps its id until its parent has asked after it. */
function isZombie(processId: number): boolean {
  try {
    return /\) Z [^)]*$/.test(fs.readFileSync(`/proc/${processId}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export const hasDied = ({ host, processId }: Omit<Holder, 'startedAt'>): boolean =>
  host === hostname() && (!isProcessAlive(processId) || isZombie(processId));

function holderAt(path: string): Holder | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const silence = Date.now() - (stats?.mtimeMs ?? 0);
  if (silence > LONGEST_SILENCE_MS) return undefined;
  try {
    const holder = JSON.parse(fs.readFileSync(path, 'utf8')) as Holder;
    return hasDied(holder) ? undefined : holder;
  } catch {
    // It is being written, or its writer died at that moment.
    return silence < 2 * RENEWAL_MS ? { host: hostname(), processId: 0, startedAt: '' } : undefined;
  }
}

/** Who is running a pipeline now. */
export const holderOf = (stateFolder: string): Holder | undefined =>
  holderAt(lockPath(stateFolder, Math.max(0, ...turnsIn(stateFolder))));

function tryToLock(folder: string): string | Holder | undefined {
  fs.mkdirSync(folder, { recursive: true });
  const turn = Math.max(0, ...turnsIn(folder)) + 1;
  const holder = holderAt(lockPath(folder, turn - 1));
  if (holder) return holder;
  const own: Holder = {
    host: hostname(),
    processId: process.pid,
    startedAt: new Date().toISOString(),
  };
  try {
    fs.writeFileSync(lockPath(folder, turn), JSON.stringify(own), { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
    throw error;
  }
  const turns = turnsIn(folder);
  if (turns.some((other) => other > turn)) return undefined;
  for (const other of turns) if (other < turn) fs.rmSync(lockPath(folder, other), { force: true });
  return lockPath(folder, turn);
}

/**
 * Waits for any other run of the pipeline, and keeps others waiting during `work`. That is given a
 * checkpoint that also renews the lock, for stretches in which no timer can fire.
 */
export async function withLock<T>(
  stateFolder: string,
  job: Job,
  work: (checkpoint: () => void) => Promise<T>,
): Promise<T> {
  let lock = onFile(stateFolder, () => tryToLock(stateFolder));
  if (typeof lock === 'object') {
    job.warn(
      `Waiting for another run of this pipeline: process ${lock.processId} on ${lock.host}.`,
    );
  }
  while (typeof lock !== 'string') {
    await sleep(POLL_MS);
    job.progress(0, 'Waiting for another run');
    lock = onFile(stateFolder, () => tryToLock(stateFolder));
  }
  const path = lock;
  let renewedAt = Date.now();
  function stamp(time: number): void {
    try {
      fs.utimesSync(path, time / 1000, time / 1000);
    } catch {
      // Steps are written whole, so a run that has lost its lock wastes only time.
    }
  }
  const renew = (): void => {
    if (Date.now() - renewedAt >= RENEWAL_MS) stamp((renewedAt = Date.now()));
  };
  const renewal = setInterval(renew, RENEWAL_MS);
  try {
    return await work(() => {
      job.checkpoint();
      renew();
    });
  } finally {
    clearInterval(renewal);
    stamp(0);
  }
}
