import { setMaxListeners } from 'node:events';
import { availableParallelism, totalmem } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { explainSystemError } from '../../formats/files/access.ts';
import {
  discardOutput,
  publishOutput,
  refuseToReplaceInputs,
  type StagedOutput,
  syncToDisk,
} from '../../formats/files/staging.ts';
import { CancelledError, type Warn } from '../../science/errors.ts';
import type { GivenParameters } from '../../tasks/framework/parameters.ts';
import type { EndedStep } from '../../tasks/framework/task.ts';
import { removeWhenAbandoned } from './janitor.ts';
import {
  type ComputeReply,
  type JobMessage,
  type JobRequest,
  newCancelFlag,
  outcomeOf,
  type PoolRequest,
  type PoolWork,
} from './messages.ts';
import { type Priority, Threads } from './threads.ts';

export interface Resources {
  /** Default: every core. */
  threads?: number;
  /** Default: a quarter of the machine's memory. */
  memoryBytes?: number;
}

export interface Progress {
  fraction: number;
  stage?: string;
  /** Absent until there is enough to estimate from. */
  secondsLeft?: number;
}

export interface JobOptions {
  overwrite?: boolean;
  priority?: Exclude<Priority, 'view'>;
  signal?: AbortSignal;
  /** First called when the job leaves the queue. */
  onProgress?: (progress: Progress) => void;
  onWarning?: Warn;
  /** Told of each step of a pipeline that has run, now or before. */
  onStep?: (step: EndedStep) => void;
}

export interface FinishedJob {
  result: object;
  /** Absolute paths. */
  inputs: string[];
  outputs: string[];
}

/** Jobs beyond these wait their turn. */
const CONCURRENT_JOBS = 3;

/** Extrapolates from the first report of real progress, which leaves set-up out of the rate. */
function timeLeftEstimator(): (fraction: number) => number | undefined {
  let first: { time: number; fraction: number } | undefined;
  return (fraction) => {
    const time = performance.now() / 1000;
    if (fraction > 0) first ??= { time, fraction };
    if (!first || fraction <= first.fraction) return undefined;
    return ((1 - fraction) * (time - first.time)) / (fraction - first.fraction);
  };
}

/** The files that one job reads, and those that it is writing. */
class JobFiles {
  readonly inputs = new Set<string>();
  readonly outputs: StagedOutput[] = [];
  readonly #dismissals: (() => void)[] = [];

  addOutput(staged: StagedOutput, guarded: Int32Array): void {
    this.outputs.push(staged);
    this.#dismissals.push(removeWhenAbandoned(staged.temporary));
    Atomics.store(guarded, 0, 1);
    Atomics.notify(guarded, 0);
  }

  async publish(signal: AbortSignal): Promise<void> {
    for (const { path, temporary } of this.outputs) {
      refuseToReplaceInputs(path, this.inputs);
      await syncToDisk(temporary).catch((error: unknown) => {
        throw explainSystemError(error, path);
      });
    }
    if (signal.aborted) throw new CancelledError();
    this.outputs.forEach(publishOutput);
  }

  discardUnpublished(): void {
    this.outputs.forEach(discardOutput);
    for (const dismiss of this.#dismissals) dismiss();
  }
}

/** Delivers what a thread sent before it finished, then closes the port. */
function drain(port: MessagePort, receive: (message: JobMessage) => void): void {
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    receive(next.message as JobMessage);
  }
  port.close();
}

/** Runs tasks and views on one pool of workers. */
export class Runner {
  readonly threads: number;
  readonly memoryBytes: number;
  readonly #pool: Threads;
  readonly #jobs = new Threads('workbench/jobs/job.worker', CONCURRENT_JOBS);
  readonly #running = new Map<AbortController, Promise<unknown>>();

  constructor({ threads, memoryBytes }: Resources = {}) {
    this.threads = threads ?? availableParallelism();
    this.memoryBytes =
      memoryBytes ?? Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 4);
    this.#pool = new Threads('workbench/jobs/pool.worker', this.threads, { startTogether: true });
  }

  #compute(work: PoolWork, priority: Priority, signal: AbortSignal): Promise<unknown> {
    const request: PoolRequest = { work, cancelFlag: newCancelFlag() };
    return this.#pool.run(request, { priority, signal });
  }

  /** Computes a view ahead of any waiting batch work. */
  view(
    name: string,
    input: unknown,
    signal: AbortSignal = new AbortController().signal,
  ): Promise<unknown> {
    return this.#compute({ view: name, input }, 'view', signal);
  }

  /** Runs a task. Its outputs appear only if it succeeds. */
  async run(
    task: string,
    parameters: GivenParameters,
    options: JobOptions = {},
  ): Promise<FinishedJob> {
    const controller = new AbortController();
    const signal = AbortSignal.any([controller.signal, options.signal ?? controller.signal]);
    setMaxListeners(0, signal);
    const finished = this.#supervise(task, parameters, options, signal);
    this.#running.set(controller, finished);
    try {
      return await finished;
    } finally {
      // Drops any blocks that a failed job left on the pool.
      controller.abort();
      this.#running.delete(controller);
    }
  }

  async #supervise(
    task: string,
    parameters: GivenParameters,
    options: JobOptions,
    signal: AbortSignal,
  ): Promise<FinishedJob> {
    const { priority = 'batch', overwrite = false, onProgress, onWarning, onStep } = options;
    const { port1: hostPort, port2: port } = new MessageChannel();
    const files = new JobFiles();
    const secondsLeftAt = timeLeftEstimator();
    const receive = (message: JobMessage): void => {
      if (message.type === 'input') files.inputs.add(message.path);
      else if (message.type === 'output') files.addOutput(message.staged, message.guarded);
      else if (message.type === 'warning') onWarning?.(message.message);
      else if (message.type === 'step') onStep?.(message.step);
      else if (message.type === 'progress') {
        const { fraction, stage } = message;
        onProgress?.({ fraction, stage, secondsLeft: secondsLeftAt(fraction) });
      } else {
        void outcomeOf(() => this.#compute(message.work, priority, signal)).then((outcome) =>
          hostPort.postMessage({ id: message.id, outcome } satisfies ComputeReply),
        );
      }
    };
    hostPort.on('message', receive);
    const { threads, memoryBytes } = this;
    const request: JobRequest = {
      task,
      parameters,
      threads,
      memoryBytes,
      overwrite,
      recordsSteps: onStep !== undefined,
      port,
      cancelFlag: newCancelFlag(),
    };
    try {
      const result = await this.#jobs
        .run(request, { priority, signal, transfer: [port] })
        .finally(() => drain(hostPort, receive));
      await files.publish(signal);
      return {
        result: result as object,
        inputs: [...files.inputs],
        outputs: files.outputs.map(({ path }) => path),
      };
    } finally {
      files.discardUnpublished();
    }
  }

  /** Cancels what is running and ends the threads. */
  async close(): Promise<void> {
    const running = [...this.#running];
    for (const [controller] of running) controller.abort();
    await Promise.allSettled(running.map(([, finished]) => finished));
    await Promise.all([this.#jobs.close(), this.#pool.close()]);
  }
}
