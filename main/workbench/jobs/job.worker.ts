import { resolve } from 'node:path';
import { refuseToReplaceInputs, stageOutput } from '../../formats/files/staging.ts';
import { UsageError } from '../../science/errors.ts';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import { inputPathsOf, parseParameters } from '../../tasks/framework/parameters.ts';
import type { Block, Job, Task } from '../../tasks/framework/task.ts';
import {
  checkpointOf,
  type ComputeReply,
  type JobMessage,
  type JobRequest,
  type Outcome,
  outcomeOf,
  unwrap,
} from './messages.ts';

// A task's `run` has a thread to itself, so that reading and writing files holds up neither the
// host nor the pool.

const PROGRESS_INTERVAL_MS = 50;

function computeThroughHost(task: Task, { port }: JobRequest): Job['compute'] {
  const waiting = new Map<number, (outcome: Outcome) => void>();
  let nextId = 0;
  port.on('message', ({ id, outcome }: ComputeReply) => {
    waiting.get(id)?.(outcome);
    waiting.delete(id);
  });
  return async <Input, Output>(block: Block<Input, Output>, input: Input): Promise<Output> => {
    const name = Object.entries(task.blocks ?? {}).find(([, known]) => known === block)?.[0];
    if (!name) throw new Error(`${block.name} is not among the blocks of ${task.name}.`);
    const id = nextId++;
    const reply = new Promise<Outcome>((settle) => waiting.set(id, settle));
    port.postMessage({
      type: 'compute',
      id,
      work: { task: task.name, block: name, input },
    } satisfies JobMessage);
    return unwrap(await reply) as Output;
  };
}

function createJob(task: Task, request: JobRequest): Job {
  const send = (message: JobMessage): void => request.port.postMessage(message);
  const checkpoint = checkpointOf(request.cancelFlag);
  const [inputs, outputs] = [new Set<string>(), new Set<string>()];
  let lastReport = { time: -Infinity, stage: undefined as string | undefined };
  return {
    threads: request.threads,
    memoryBytes: request.memoryBytes,
    overwrite: request.overwrite,
    recordStep: request.recordsSteps ? (step) => send({ type: 'step', step }) : undefined,
    checkpoint,
    progress(fraction, stage = lastReport.stage) {
      checkpoint();
      const time = performance.now();
      if (time - lastReport.time < PROGRESS_INTERVAL_MS && stage === lastReport.stage) return;
      lastReport = { time, stage };
      send({ type: 'progress', fraction, stage });
    },
    warn: (message) => send({ type: 'warning', message }),
    addInput(path) {
      inputs.add(path);
      send({ type: 'input', path: resolve(path) });
    },
    output(path) {
      refuseToReplaceInputs(path, inputs);
      if (outputs.has(resolve(path))) {
        throw new UsageError('two outputs have this name. Give each its own.', { file: path });
      }
      const staged = stageOutput(path, request.overwrite);
      outputs.add(staged.path);
      const guarded = new Int32Array(new SharedArrayBuffer(4));
      send({ type: 'output', staged, guarded });
      while (Atomics.wait(guarded, 0, 0, PROGRESS_INTERVAL_MS) === 'timed-out') checkpoint();
      return staged.temporary;
    },
    compute: computeThroughHost(task, request),
  };
}

export default function runJob(request: JobRequest): Promise<Outcome> {
  return outcomeOf(async () => {
    const task = await loadTask(request.task);
    const parameters = parseParameters(task, request.parameters);
    const job = createJob(task, request);
    inputPathsOf(task, request.parameters).forEach((path) => job.addInput(path));
    job.progress(0);
    return task.run(parameters, job);
  });
}
