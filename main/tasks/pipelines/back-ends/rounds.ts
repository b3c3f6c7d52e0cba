// What both clusters have in common. Jobs outlive a killed runner, so the next waits for them before
// it submits anything. A job that is lost is submitted again, with all that follows from it.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readRecord } from '../../../formats/pipeline/step-record.ts';
import { counted } from '../../framework/wording.ts';
import type { BackEnd, Submission } from '../back-end.ts';
import type { Step } from '../graph.ts';
import { forecast } from '../status.ts';
import { recordFailure } from '../step-workers.ts';
import { type Batch, hasEnded, logPathOf } from './job-scripts.ts';

/** What the cluster says of a job. It matters only if the job did not finish. */
export interface Fate {
  batch: Batch;
  account: string;
  /** Another try would end the same way, or is not wanted. */
  isFinal?: boolean;
}

export interface Cluster {
  /** Of its folder among the pipeline's state. */
  name: string;
  check: BackEnd['check'];
  /** Waits for any jobs of an earlier run. */
  awaitEarlier(submission: Submission, home: string): Promise<void>;
  /** Submits every step, and waits for them all. `folder` is empty, and is inside `home`. */
  runOnce(submission: Submission, folder: string, home: string): Promise<Fate[]>;
}

const MOST_ROUNDS = 3;

async function stillToRun({ graph, job }: Submission, steps: Step[]): Promise<Step[]> {
  const endings = await forecast(graph, steps, { checkpoint: job.checkpoint });
  return steps.filter(({ id }) => endings.get(id)?.state !== 'skipped');
}

function withDependants(ids: string[], steps: Step[]): Step[] {
  const chosen = new Set(ids);
  for (const { id, needs } of steps) if (needs.some((need) => chosen.has(need))) chosen.add(id);
  return steps.filter(({ id }) => chosen.has(id));
}

/** @returns the steps to submit again */
async function runRound(
  cluster: Cluster,
  submission: Submission,
  home: string,
  round: number,
): Promise<Step[]> {
  const { graph, steps, job } = submission;
  const folder = join(home, `round-${round}`);
  mkdirSync(folder, { recursive: true });
  const endOf = (id: string): string | undefined => readRecord(graph.stateFolder, id)?.endedAt;
  const earlierEnds = new Map(steps.map(({ id }) => [id, endOf(id)]));
  const fates = await cluster.runOnce(submission, folder, home);
  const losses = fates.filter(({ batch }) => !hasEnded(batch));
  if (losses.length === 0) return [];
  const open = new Set(await stillToRun(submission, steps));
  const lost: string[] = [];
  for (const { batch, account, isFinal } of losses) {
    for (const step of batch.steps.filter((one) => open.has(one))) {
      const end = endOf(step.id);
      if (end !== undefined && end !== earlierEnds.get(step.id)) continue;
      if (!isFinal && round < MOST_ROUNDS) lost.push(step.id);
      else recordFailure(graph, step, 'failed', `${account} Any log is ${logPathOf(batch)}.`);
    }
  }
  if (lost.length > 0) {
    job.warn(`Trying again after losing ${counted(lost.length, 'step')}, such as ${lost[0]}.`);
  }
  return withDependants(lost, [...open]);
}

export function backEndOn(cluster: Cluster): BackEnd {
  return {
    check: cluster.check,
    async run(submission) {
      const home = join(submission.graph.stateFolder, cluster.name);
      await cluster.awaitEarlier(submission, home);
      let steps = await stillToRun(submission, submission.steps);
      if (steps.length > 0) rmSync(home, { recursive: true, force: true });
      for (let round = 1; steps.length > 0; round++) {
        steps = await runRound(cluster, { ...submission, steps }, home, round);
      }
    },
  };
}
