import { rmSync } from 'node:fs';
import { readRecord, replaceRecord, type StepRecord } from '../../formats/pipeline/step-record.ts';
import { quoted } from '../../formats/text/decode.ts';
import { UsageError } from '../../science/errors.ts';
import type { Job } from '../framework/task.ts';
import { type KnownFiles, restamped } from './freshness.ts';
import type { PipelineGraph, Step } from './graph.ts';
import { type Policy, Settlement } from './settlement.ts';
import { type Ending, hasSucceeded } from './step-request.ts';
import { recordFailure, StepWorkers } from './step-workers.ts';

const POLL_MS = 200;

/** The steps that these names give: whole ids, or their beginnings such as `redcal` or `redcal/2458098`. */
export function stepsNamed({ steps, stages }: PipelineGraph, names: string[] | undefined): Step[] {
  if (!names) return steps;
  const byId = new Map(steps.map((step) => [step.id, step]));
  const named = names.flatMap((name) => {
    const found = byId.get(name) ?? steps.filter(({ id }) => id.startsWith(`${name}/`));
    if (!Array.isArray(found) || found.length > 0) return found;
    const known = stages.map((stage) => stage.name).join(', ');
    throw new UsageError(
      `The pipeline has no step ${quoted(name)}. Its steps are ${known}, each followed by any /night/file.`,
    );
  });
  return [...new Set(named)];
}

/** Tells the project, if there is one, of a step that has run. */
export function announce(
  graph: PipelineGraph,
  { id, stage }: Step,
  job: Job,
  known?: StepRecord,
): void {
  const record = job.recordStep && (known ?? readRecord(graph.stateFolder, id));
  if (record?.state !== 'done' && record?.state !== 'failed') return;
  const isIntermediate = graph.stages.some((one) => one.name === stage && one.isIntermediate);
  job.recordStep?.({ ...record, folder: graph.folder, isIntermediate });
}

export function deleting(files: () => KnownFiles): Policy['onUsedUp'] {
  return (_, outputs) => {
    for (const { path } of outputs) rmSync(files().locate(path), { recursive: true, force: true });
    return true;
  };
}

export interface LocalRun {
  steps: Step[];
  keepsIntermediates?: boolean;
  /** A node runs its own steps alone, makes their outputs if they are gone, and leaves the clearing up to the runner. */
  isNode?: boolean;
}

/** Runs steps on this machine. */
export async function runHere(
  graph: PipelineGraph,
  run: LocalRun,
  job: Job,
): Promise<Map<string, Ending>> {
  const workers = new StepWorkers(graph, job);
  const own = new Set(run.steps);
  const tally = { ended: 0, skipped: 0 };
  const settlement: Settlement = new Settlement(graph, {
    checkpoint: job.checkpoint,
    wantsIntermediates: run.isNode ?? run.keepsIntermediates,
    isForeign: run.isNode ? (step) => !own.has(step) : undefined,
    perform: ({ step, request }) => workers.perform(step, request),
    onUsedUp: run.keepsIntermediates || run.isNode ? undefined : deleting(() => settlement.files),
    onEnding(step, ending, record) {
      tally[ending.state === 'skipped' ? 'skipped' : 'ended']++;
      if (ending.state === 'blocked' && record?.state !== 'blocked')
        recordFailure(graph, step, 'blocked', ending.reason ?? '');
      if (ending.state === 'failed') job.warn(`${step.id} failed: ${ending.reason}`);
      const renewed = record && hasSucceeded(ending) && restamped(record, settlement.files);
      if (renewed) replaceRecord(graph.stateFolder, renewed);
      if (ending.state !== 'blocked') announce(graph, step, job, record);
    },
  });
  let watch: NodeJS.Timeout | undefined;
  const cancellation = new Promise<never>((_, cancel) => {
    watch = setInterval(() => {
      try {
        const total = run.isNode ? own.size : graph.steps.length;
        job.progress(
          Math.min(1, tally.ended / Math.max(1, total - tally.skipped)),
          'Running steps',
        );
      } catch (error) {
        cancel(error instanceof Error ? error : new Error(String(error)));
      }
    }, POLL_MS);
  });
  try {
    await Promise.race([settlement.settle(run.steps), cancellation]);
  } finally {
    clearInterval(watch);
    await workers.close();
  }
  return run.isNode
    ? new Map([...settlement.endings].filter(([id]) => run.steps.some((step) => step.id === id)))
    : settlement.endings;
}
