import type { z } from 'zod';
import type { StepRecord } from '../../formats/pipeline/step-record.ts';

export interface Cancellable {
  /** Throws `CancelledError` once the job is cancelled. Call it several times a second. */
  checkpoint(): void;
}

/**
 * A piece of a task that runs on the worker pool. Its input and output are cloned between threads,
 * so large arrays go in SharedArrayBuffers that are reused. Keep one under about 200 ms: that is
 * how long a view may have to wait for it.
 */
export type Block<Input = never, Output = unknown> = (
  input: Input,
  job: Cancellable,
) => Output | Promise<Output>;

/** A step of a pipeline, whose paths start from `folder`. */
export type EndedStep = StepRecord & { folder: string; isIntermediate: boolean };

/** What a running task is given. */
export interface Job extends Cancellable {
  readonly threads: number;
  readonly memoryBytes: number;
  /** For a task whose outputs are written by others. `output` sees to it for the rest. */
  readonly overwrite?: boolean;
  /** Present if there is a project to record a pipeline's steps in. */
  readonly recordStep?: (step: EndedStep) => void;
  /** Reports the fraction done, and is a checkpoint. */
  progress(fraction: number, stage?: string): void;
  warn(message: string): void;
  /** Records a file that the parameters do not name, such as a layout that an obsparam points to. */
  addInput(path: string): void;
  /**
   * Returns a temporary path to write a file or folder to. It becomes `path` only if the whole job
   * succeeds. Ask early: an output that may not be written is refused here.
   */
  output(path: string): string;
  /** Runs one of the task's `blocks` on the worker pool. */
  compute<Input, Output>(block: Block<Input, Output>, input: Input): Promise<Output>;
}

/**
 * An operation, declared once. It is then a command, an API call and a kind of run in a project.
 * Each is the default export of `tasks/<name>.task.ts`.
 */
export interface Task<Schema extends z.ZodObject = z.ZodObject, Result extends object = object> {
  /** As typed, such as `simulate` or `sky convert`. The file's name has a hyphen for the space. */
  name: string;
  summary: string;
  /** A whole command line, for `--help`. */
  example: string;
  /** JSON values only. Each has a description; see `parameters.ts` for files. */
  parameters: Schema;
  blocks?: Record<string, Block>;
  /** The result is what `--json` prints. */
  run(parameters: z.output<Schema>, job: Job): Result | Promise<Result>;
  /** The result in words. */
  report(result: Result): string;
  /** Whether a result is bad news, so that the command prints it and still exits with 1. */
  isFailure?(result: Result): boolean;
}

export function defineTask<Schema extends z.ZodObject, Result extends object>(
  task: Task<Schema, Result>,
): Task<Schema, Result> {
  return task;
}
