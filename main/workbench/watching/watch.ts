import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../science/errors.ts';
import type { Watch, WatchReport } from '../api/types.ts';
import type { Runner } from '../jobs/runner.ts';
import type { Look } from '../views/pipeline-arrivals.view.ts';

export const DEFAULT_SETTLE_SECONDS = 10;

const SHORTEST_PAUSE_MS = 1000;
/** Looking at a large season takes at most a tenth of a core. */
const PAUSE_PER_LOOK = 9;
const LONGEST_PAUSE_MS = 30_000;

export interface Watcher {
  runner: Runner;
  signal: AbortSignal;
  /** Runs the task `run` with these parameters, and settles when it has ended. */
  run(parameters: Watch): Promise<void>;
  /** After each look. It may throw, to end the watch. */
  onLook(report: WatchReport): void;
}

/**
 * Runs a pipeline whenever its complete files give it something to do, until the signal. It polls,
 * since a network file system sends no word of what other machines write. A run that fails or is
 * cancelled is not tried again until something changes.
 */
export async function watchPipeline(watch: Watch, watcher: Watcher): Promise<void> {
  const { runner, signal } = watcher;
  const isStopped = (): boolean => signal.aborted;
  let known: string | undefined;
  while (!isStopped()) {
    const startedAt = performance.now();
    const look = await runner.view('pipeline-arrivals', { ...watch, known }, signal).then(
      (answer) => answer as Look,
      (error: unknown) => messageOf(error),
    );
    if (isStopped()) return;
    const pause = Math.min(LONGEST_PAUSE_MS, PAUSE_PER_LOOK * (performance.now() - startedAt));
    const isFirst = known === undefined;
    if (typeof look === 'string') {
      const isEmpty = look.includes('no file matches');
      watcher.onLook({ arriving: [], [isEmpty ? 'lacks' : 'fault']: look });
      known ??= '';
    } else {
      known = look.signature;
      watcher.onLook({ arriving: look.arriving });
      if (look.isDue) await watcher.run(watch);
    }
    // The first look also loads the tasks, and says nothing of the season's size.
    const delay = Math.max(SHORTEST_PAUSE_MS, isFirst ? 0 : pause);
    await sleep(delay, undefined, { signal }).catch(() => undefined);
  }
}
