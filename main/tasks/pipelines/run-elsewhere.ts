import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../formats/files/staging.ts';
import { readRecord, recordPathOf } from '../../formats/pipeline/step-record.ts';
import type { Job } from '../framework/task.ts';
import { type BackEnd, nodeCommand } from './back-end.ts';
import type { PipelineGraph, Step } from './graph.ts';
import { announce, deleting, type LocalRun } from './run-here.ts';
import { Settlement } from './settlement.ts';
import { forecast } from './status.ts';
import type { Ending } from './step-request.ts';

const POLL_MS = 1000;

/** Changes when a step's record does. The nodes' clocks play no part in it. */
function markOf({ stateFolder }: PipelineGraph, { id }: Step): string {
  const stats = statSync(recordPathOf(stateFolder, id), { throwIfNoEntry: false });
  return `${stats?.ino}:${stats?.size}:${stats?.mtimeMs}`;
}

/** Reports how many of the steps have ended, until the returned function is called. */
function watchProgress(graph: PipelineGraph, steps: Step[], job: Job): () => void {
  const open = new Map(steps.map((step) => [step, markOf(graph, step)]));
  const timer = setInterval(() => {
    for (const [step, mark] of open) {
      if (markOf(graph, step) !== mark && readRecord(graph.stateFolder, step.id)?.endedAt)
        open.delete(step);
    }
    try {
      job.progress(1 - open.size / steps.length, 'Running steps');
    } catch {
      // The back end meets the cancellation too, and has jobs to stop.
    }
  }, POLL_MS);
  return () => clearInterval(timer);
}

/** Hands the steps that have work to a back end, then judges them all by their records. */
export async function runElsewhere(
  graph: PipelineGraph,
  run: LocalRun,
  backEnd: BackEnd,
  job: Job,
): Promise<Map<string, Ending>> {
  const policy = { checkpoint: job.checkpoint, wantsIntermediates: run.keepsIntermediates };
  const expected = await forecast(graph, run.steps, policy);
  const steps = graph.steps.filter(
    ({ id }) => (expected.get(id)?.state ?? 'skipped') !== 'skipped',
  );
  const starts = new Map(steps.map(({ id }) => [id, readRecord(graph.stateFolder, id)?.startedAt]));
  if (steps.length > 0) {
    const graphFile = join(graph.stateFolder, 'graph.json');
    await writeAtomically(graphFile, true, (path) => writeFileSync(path, JSON.stringify(graph)));
    const stopWatching = watchProgress(graph, steps, job);
    await backEnd
      .run({ graph, steps, command: nodeCommand(graph, graphFile, job), job })
      .finally(stopWatching);
  }
  const settlement: Settlement = new Settlement(graph, {
    ...policy,
    onUsedUp: run.keepsIntermediates ? undefined : deleting(() => settlement.files),
    perform({ step, record, reason, isRemake }) {
      if (isRemake && record) return { state: 'done', outputs: record.outputs };
      const isNew = record?.startedAt !== starts.get(step.id);
      const silence = `Its job ended without finishing it: ${reason}. Look at the job's log, in ${graph.stateFolder}.`;
      return {
        state: 'failed',
        outputs: [],
        error: (isNew ? record?.error : undefined) ?? silence,
      };
    },
    onEnding(step, ending, record) {
      const hasRun = starts.has(step.id) && starts.get(step.id) !== record?.startedAt;
      if (ending.state === 'skipped' && hasRun) ending.state = 'run';
      if (ending.state !== 'blocked') announce(graph, step, job, record);
    },
  });
  await settlement.settle(run.steps);
  return settlement.endings;
}
