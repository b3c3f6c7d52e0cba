import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../science/errors.ts';
import type { Cancellable } from '../../framework/task.ts';

export interface Answer {
  succeeded: boolean;
  output: string;
  /** On one line. */
  complaint: string;
}

/** Well within the half second that a cancelled task has to stop its jobs. */
const CHECKPOINT_MS = 50;

export function isInstalled(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

export function requirePrograms(programs: string[], advice: string): void {
  const missing = programs.find((program) => !isInstalled(program));
  if (missing) throw new InputError(`There is no ${missing} on the PATH. ${advice}`);
}

/** Waits for something, but no longer than until the run is cancelled. */
export async function unlessCancelled<T>(promise: Promise<T>, job: Cancellable): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const cancellation = new Promise<never>((_, cancel) => {
    timer = setInterval(() => {
      try {
        job.checkpoint();
      } catch (error) {
        cancel(error instanceof Error ? error : new Error(String(error)));
      }
    }, CHECKPOINT_MS);
  });
  return Promise.race([promise, cancellation]).finally(() => clearInterval(timer));
}

export const pause = (milliseconds: number, job: Cancellable): Promise<void> =>
  unlessCancelled(sleep(milliseconds, undefined, { ref: false }), job);

/** Runs a program with no shell, so that every word stays text. */
export async function ask(
  [program, ...words]: string[],
  { job, env }: { job?: Cancellable; env?: NodeJS.ProcessEnv } = {},
): Promise<Answer> {
  job?.checkpoint();
  const abandonment = new AbortController();
  const answer = new Promise<Answer>((settle) => {
    const options = { env, maxBuffer: 2 ** 28, signal: abandonment.signal };
    execFile(program, words, options, (error, output, errors) => {
      const complaint = (errors.trim() || (error?.message ?? '')).replace(/\s*\n\s*/g, '; ');
      settle({ succeeded: !error, output, complaint });
    });
  });
  return job ? unlessCancelled(answer, job).finally(() => abandonment.abort()) : answer;
}
