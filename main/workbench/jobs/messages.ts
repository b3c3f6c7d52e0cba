import type { MessagePort } from 'node:worker_threads';
import { explainSystemError } from '../../formats/files/access.ts';
import type { StagedOutput } from '../../formats/files/staging.ts';
import { CancelledError, InputError, messageOf, UsageError } from '../../science/errors.ts';
import type { GivenParameters } from '../../tasks/framework/parameters.ts';
import type { EndedStep } from '../../tasks/framework/task.ts';

// What passes between the host's thread, a job's own thread and the pool's workers.

/** Shared, so that a thread sees it without returning to its event loop. */
export type CancelFlag = Int32Array;

export const newCancelFlag = (): CancelFlag => new Int32Array(new SharedArrayBuffer(4));

export function raise(flag: CancelFlag): void {
  Atomics.store(flag, 0, 1);
}

export function checkpointOf(flag: CancelFlag): () => void {
  return () => {
    if (Atomics.load(flag, 0) !== 0) throw new CancelledError();
  };
}

/** A value, or an error in a form that survives cloning. */
export type Outcome =
  { value: unknown } | { error: { name: string; message: string; stack?: string } };

export async function outcomeOf(action: () => unknown): Promise<Outcome> {
  try {
    return { value: await action() };
  } catch (thrown) {
    const error = explainSystemError(thrown);
    const { name, stack } = error instanceof Error ? error : new Error();
    return { error: { name, stack, message: messageOf(error) } };
  }
}

export function unwrap(outcome: Outcome): unknown {
  if ('value' in outcome) return outcome.value;
  const { name, message, stack } = outcome.error;
  if (name === 'CancelledError') throw new CancelledError();
  if (name === 'UsageError') throw new UsageError(message);
  if (name === 'InputError') throw new InputError(message);
  throw Object.assign(new Error(message), { name, stack });
}

export type PoolWork =
  { task: string; block: string; input: unknown } | { view: string; input: unknown };

export interface PoolRequest {
  work: PoolWork;
  cancelFlag: CancelFlag;
}

export interface JobRequest {
  task: string;
  parameters: GivenParameters;
  threads: number;
  memoryBytes: number;
  overwrite: boolean;
  recordsSteps: boolean;
  cancelFlag: CancelFlag;
  port: MessagePort;
}

export type JobMessage =
  | { type: 'progress'; fraction: number; stage?: string }
  | { type: 'warning'; message: string }
  | { type: 'input'; path: string }
  | { type: 'step'; step: EndedStep }
  /** The host sets and notifies `guarded` once the output would be removed if the process died. */
  | { type: 'output'; staged: StagedOutput; guarded: Int32Array }
  | { type: 'compute'; id: number; work: PoolWork };

export interface ComputeReply {
  id: number;
  outcome: Outcome;
}
