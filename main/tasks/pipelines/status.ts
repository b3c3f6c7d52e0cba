import { readRecord, type StepRecord } from '../../formats/pipeline/step-record.ts';
import type { PipelineGraph, Step } from './graph.ts';
import { hasDied, holderOf } from './lock.ts';
import { type Performance, type Policy, Settlement, type Work } from './settlement.ts';
import type { Ending } from './step-request.ts';

export interface StepStatus {
  id: string;
  /** `waiting` has not run, or was interrupted. `stale` has, but something has changed since. */
  state: 'waiting' | 'stale' | 'running' | 'done' | 'failed' | 'blocked';
  /** Why it has to run, what went wrong, or what it went on without. */
  reason?: string;
  startedAt?: string;
  endedAt?: string;
}

export interface PipelineStatus {
  isRunning: boolean;
  /** In the graph's order. */
  steps: StepStatus[];
}

/** Whatever runs is taken to succeed, and to write something new unless it only replaces a loss. */
function supposed({ step, record, isRemake }: Work): Performance {
  if (isRemake && record) return { state: 'done', outputs: record.outputs };
  const paths = new Set([...step.outputs, ...(record?.outputs ?? []).map(({ path }) => path)]);
  return {
    state: 'done',
    outputs: [...paths].map((path) => ({ path, sizeBytes: 0, stamp: '', hash: '' })),
  };
}

/** What a run would do to these steps, changing nothing. */
export async function forecast(
  graph: PipelineGraph,
  steps: Step[],
  policy: Pick<Policy, 'checkpoint' | 'wantsIntermediates'>,
): Promise<Map<string, Ending>> {
  const settlement = new Settlement(graph, { ...policy, perform: supposed });
  await settlement.settle(steps);
  return settlement.endings;
}

function statusOf(id: string, ending: Ending, record: StepRecord | undefined): StepStatus {
  const times = { startedAt: record?.startedAt, endedAt: record?.endedAt };
  if (ending.state !== 'skipped')
    return {
      id,
      state: record?.state === 'done' ? 'stale' : 'waiting',
      reason: ending.reason,
      ...times,
    };
  const reason = ending.leftOut?.length ? record?.warnings[0] : undefined;
  return { id, state: 'done', reason, ...times };
}

/** Where each step stands. A failure stays one until its inputs or parameters change, or it is retried. */
export async function pipelineStatus(
  graph: PipelineGraph,
  checkpoint: () => void = () => undefined,
): Promise<PipelineStatus> {
  const isRunning = holderOf(graph.stateFolder) !== undefined;
  const statuses = new Map<string, StepStatus>();
  const settlement: Settlement = new Settlement(graph, {
    checkpoint,
    perform(work) {
      const { step, record, request } = work;
      const hasFailed =
        record?.state === 'failed' &&
        JSON.stringify(record.parameters) === JSON.stringify(request.parameters) &&
        record.inputs.every((input) => settlement.files.now(input)?.hash === input.hash);
      if (!hasFailed) return supposed(work);
      const { error: reason, startedAt, endedAt } = record;
      statuses.set(step.id, { id: step.id, state: 'failed', reason, startedAt, endedAt });
      return { state: 'failed', outputs: [], error: reason };
    },
    onEnding(step, ending, known) {
      const { id } = step;
      if (statuses.has(id)) return;
      const record = known ?? readRecord(graph.stateFolder, id);
      if (ending.state === 'blocked' || ending.state === 'failed') {
        statuses.set(id, { id, state: ending.state, reason: ending.reason });
      } else if (isRunning && record?.state === 'running' && !hasDied(record)) {
        statuses.set(id, { id, state: 'running', startedAt: record.startedAt });
      } else statuses.set(id, statusOf(id, ending, record));
    },
  });
  await settlement.settle(graph.steps);
  return {
    isRunning,
    steps: graph.steps.map(({ id }) => statuses.get(id) ?? { id, state: 'waiting' }),
  };
}
