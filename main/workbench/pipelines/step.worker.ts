// A process that runs a pipeline's steps one after another, in the pipeline's folder.
import { hostname } from 'node:os';
import { returnFreedMemory } from '../../../native/memory.ts';
import { explainSystemError } from '../../formats/files/access.ts';
import { rememberHeaders } from '../../formats/hdf5/remembered-headers.ts';
import {
  madeBy,
  readRecord,
  replaceRecord,
  type StepRecord,
  updateRecord,
} from '../../formats/pipeline/step-record.ts';
import { InputError, messageOf } from '../../science/errors.ts';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import { fieldsOf, parseParameters } from '../../tasks/framework/parameters.ts';
import type { StepOrder, WorkerMessage } from '../../tasks/pipelines/step-workers.ts';
import { stepJob } from './step-job.ts';
import { StepOutputs } from './step-outputs.ts';

const RUNNER = process.ppid;
/** Each file that was open at once leaves a megabyte of HDF5's behind. */
const MANY_INPUTS = 16;
const LOOK_MS = 100;
let lookedAt = 0;

/** Dies with the runner, even in the middle of a computation. */
function checkpoint(): void {
  const now = performance.now();
  if (now - lookedAt < LOOK_MS) return;
  lookedAt = now;
  if (process.ppid !== RUNNER) process.kill(process.pid, 'SIGKILL');
}

function send(message: WorkerMessage): void {
  process.send?.(message, () => undefined);
}

function openRecord({
  id,
  task,
  parameters,
  warnings,
  unreadable,
  stateFolder,
}: StepOrder): StepRecord {
  const earlier = madeBy(readRecord(stateFolder, id));
  const who = { startedAt: new Date().toISOString(), host: hostname(), processId: process.pid };
  const record: StepRecord = {
    id,
    state: 'running',
    task,
    parameters,
    ...who,
    inputs: [],
    outputs: [],
    earlier,
    warnings,
  };
  return unreadable?.length ? { ...record, unreadable } : record;
}

async function compute(
  order: StepOrder,
  record: StepRecord,
  outputs: StepOutputs,
): Promise<StepRecord['earlier']> {
  replaceRecord(order.stateFolder, record);
  const task = await loadTask(order.task);
  const job = stepJob(task, order, record, { checkpoint, output: (path) => outputs.stage(path) });
  try {
    const parameters = parseParameters(task, order.parameters);
    const given = fieldsOf(task).flatMap(({ name, role }) =>
      role === 'input' ? (order.parameters[name] ?? []) : [],
    );
    for (const path of given as string[]) job.addInput(path);
    const result = await task.run(parameters, job);
    record.report = task.report(result);
    if (task.isFailure?.(result)) throw new InputError(record.report);
    return outputs.hashes();
  } finally {
    await job.close();
    if (record.inputs.length > MANY_INPUTS || order.threads > 1) returnFreedMemory();
  }
}

async function perform(order: StepOrder): Promise<void> {
  const record = openRecord(order);
  const outputs = new StepOutputs(order, record, checkpoint);
  try {
    const hashes = await compute(order, record, outputs).finally(() => send({ type: 'computed' }));
    // The outputs are claimed before they have their names, or a crash would leave them nobody's.
    updateRecord(order.stateFolder, {
      ...record,
      inputs: [],
      report: undefined,
      earlier: [...record.earlier, ...hashes],
    });
    await outputs.sync();
    record.outputs = outputs.publish(hashes);
    record.earlier = record.earlier.filter(
      ({ path }) => !hashes.some((made) => made.path === path),
    );
    record.state = 'done';
  } catch (error) {
    record.state = 'failed';
    const stack = process.env.FRINGEWORKS_DEBUG && error instanceof Error ? error.stack : undefined;
    record.error = stack ?? messageOf(explainSystemError(error));
  }
  try {
    outputs.discardUnpublished();
    updateRecord(order.stateFolder, { ...record, endedAt: new Date().toISOString() });
  } catch (error) {
    record.state = 'failed';
    record.error ??= messageOf(explainSystemError(error));
  }
  const { id, state, inputs, outputs: written, error } = record;
  send({ type: 'ended', id, performance: { state, inputs, outputs: written, error } });
}

rememberHeaders();
process.on('message', (order: StepOrder) => void perform(order));
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
// Ctrl-C reaches the runner too, which ends us without taking it for a crash.
process.on('SIGINT', () => undefined);
