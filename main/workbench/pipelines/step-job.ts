import { glanceAt, hashOf } from '../../formats/pipeline/file-state.ts';
import { pathFrom } from '../../formats/pipeline/pattern.ts';
import type { FileState, StepRecord } from '../../formats/pipeline/step-record.ts';
import { inlineJob } from '../../tasks/framework/inline-job.ts';
import type { Block, Job, Task } from '../../tasks/framework/task.ts';
import type { StepOrder } from '../../tasks/pipelines/step-workers.ts';
import { newCancelFlag, type PoolRequest } from '../jobs/messages.ts';
import type { Threads } from '../jobs/threads.ts';

/** Threads take about this long to start, so a step whose blocks take less does without them. */
const PATIENCE_MS = 300;
const MOST_WARNINGS = 100;
const MOST_REMEMBERED = 4096;

/** Inputs that step after step reads, such as a model, are hashed once. */
const remembered = new Map<string, FileState>();

function stateOf(
  path: string,
  known: FileState | undefined,
  checkpoint: () => void,
): FileState | undefined {
  const glance = glanceAt(path);
  if (!glance) return undefined;
  const same = [known, remembered.get(path)].find((state) => state?.stamp === glance.stamp);
  if (same) return same;
  if (remembered.size === MOST_REMEMBERED) remembered.clear();
  remembered.set(path, { path, ...glance, hash: hashOf(path, checkpoint) });
  return remembered.get(path);
}

/** A job that notes its inputs and warnings in `record`. It computes inline unless it has cores to spare. */
export function stepJob(
  task: Task,
  order: StepOrder,
  record: StepRecord,
  { checkpoint, output }: Pick<Job, 'checkpoint' | 'output'>,
): Job & { close(): Promise<void> } {
  const known = new Map(order.known.map((state) => [state.path, state]));
  const seen = new Set<string>();
  let inlineMs = 0;
  const ending = new AbortController();
  let pool: Promise<Threads> | undefined;

  async function compute<Input, Output>(
    block: Block<Input, Output>,
    input: Input,
  ): Promise<Output> {
    checkpoint();
    if (order.threads === 1 || inlineMs < PATIENCE_MS) {
      const start = performance.now();
      const outcome = block(input, job);
      const result = outcome instanceof Promise ? await outcome : outcome;
      inlineMs += performance.now() - start;
      return result;
    }
    pool ??= import('../jobs/threads.ts').then(
      (module) =>
        new module.Threads('workbench/jobs/pool.worker', order.threads, { startTogether: true }),
    );
    const name =
      Object.entries(task.blocks ?? {}).find(([, listed]) => listed === block)?.[0] ?? block.name;
    const request: PoolRequest = {
      work: { task: task.name, block: name, input },
      cancelFlag: newCancelFlag(),
    };
    const signal = AbortSignal.any([ending.signal]);
    return (await (await pool).run(request, { priority: 'batch', signal })) as Output;
  }

  const job = inlineJob({
    threads: order.threads,
    memoryBytes: order.memoryBytes,
    checkpoint,
    output,
    compute,
    warn(message) {
      if (record.warnings.length < MOST_WARNINGS && !record.warnings.includes(message))
        record.warnings.push(message);
    },
    addInput(given) {
      const path = pathFrom(process.cwd(), given);
      const state = seen.has(path) ? undefined : stateOf(path, known.get(path), checkpoint);
      seen.add(path);
      if (state) record.inputs.push(state);
    },
  });
  return {
    ...job,
    async close() {
      if (!pool) return;
      ending.abort();
      await (await pool).close();
    },
  };
}
