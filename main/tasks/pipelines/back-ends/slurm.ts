// A job array for each stage and night. Arrays wait for one another with `afterany`, and each step
// finds out for itself whether its inputs were made, so a failure holds up nothing else.
import { InputError } from '../../../science/errors.ts';
import type { Job } from '../../framework/task.ts';
import { counted } from '../../framework/wording.ts';
import type { Submission } from '../back-end.ts';
import type { PipelineGraph, Stage } from '../graph.ts';
import {
  allocationOf,
  type Batch,
  type JobScript,
  scriptPathOf,
  writeJobScripts,
} from './job-scripts.ts';
import { ask, requirePrograms } from './programs.ts';
import { backEndOn, type Fate } from './rounds.ts';
import { SlurmQueue } from './slurm-queue.ts';

const USUAL_ARRAY_SIZE = 1001;
/** Refusals that last only until some of our jobs have ended. */
const QUEUE_IS_FULL = /MaxSubmit|GrpSubmit|temporarily/i;

const ADVICE: Partial<Record<string, string>> = {
  TIMEOUT: 'Raise "time" under the step\'s resources.',
  OUT_OF_MEMORY: 'Raise "memory" under the step\'s resources.',
  CANCELLED: 'Run the pipeline again to retry it.',
};

function resourceOptions(stage: Stage, stepCount: number): string[] {
  const { threads, mebibytes } = allocationOf(stage);
  const { seconds, partition, account } = stage.resources;
  return [
    '--nodes=1',
    '--ntasks=1',
    `--cpus-per-task=${threads}`,
    `--mem=${mebibytes}M`,
    ...(seconds ? [`--time=${Math.ceil((stepCount * seconds) / 60)}`] : []),
    ...(partition ? [`--partition=${partition}`] : []),
    ...(account ? [`--account=${account}`] : []),
  ];
}

async function check(graph: PipelineGraph): Promise<void> {
  const advice = 'Run this on a login node of the cluster, or leave out --on.';
  requirePrograms(['sbatch', 'squeue', 'scancel', 'scontrol'], advice);
  const tried = new Set<string>();
  for (const stage of graph.stages) {
    const stepCount = graph.steps.filter((step) => step.stage === stage.name).length;
    const options = resourceOptions(stage, Math.min(stepCount, stage.resources.batch ?? 1));
    if (tried.has(options.join())) continue;
    tried.add(options.join());
    const { succeeded, complaint } = await ask(['sbatch', '--test-only', ...options, '--wrap=:']);
    if (succeeded || QUEUE_IS_FULL.test(complaint)) continue;
    throw new InputError(
      `Slurm would not take the step ${stage.name}, with ${options.join(' ')} (${complaint}). ` +
        'Compare its resources with what "sinfo" shows.',
      { file: graph.file, line: stage.line },
    );
  }
}

async function largestArray({ job }: Submission): Promise<number> {
  const { output } = await ask(['scontrol', 'show', 'config'], { job });
  const limits = [...output.matchAll(/(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)/gm)];
  return Math.max(1, Math.min(USUAL_ARRAY_SIZE, ...limits.map(([, limit]) => Number(limit))));
}

function submissionOf(script: JobScript, awaited: string[], jobName: string): string[] {
  const { batches, stage, name } = script;
  return [
    'sbatch',
    '--parsable',
    `--job-name=${jobName}`,
    `--comment=${name}`,
    `--array=0-${batches.length - 1}`,
    ...(awaited.length > 0 ? [`--dependency=afterany:${awaited.join(':')}`] : []),
    ...resourceOptions(stage, batches[0].steps.length),
    // The script keeps its own log, since Slurm would read a % or \ in the path as a pattern.
    '--output=/dev/null',
    '--chdir=/',
    scriptPathOf(script),
  ];
}

/** @returns the array's id */
async function submit(
  script: JobScript,
  ids: Map<JobScript, string>,
  queue: SlurmQueue,
  job: Job,
): Promise<string> {
  const { batches, stage } = script;
  const needs = new Set(batches.flatMap((batch) => batch.needs.map((need) => need.script)));
  for (let hasJobs = true; ; await queue.pause()) {
    // Slurm may have forgotten those that have ended.
    const awaited = [...needs]
      .flatMap((need) => ids.get(need) ?? [])
      .filter((id) => queue.liveArrays.has(id));
    const answer = await ask(submissionOf(script, awaited, queue.jobName), { job });
    const id = /^\d+(?=;|$)/m.exec(answer.output)?.[0];
    if (answer.succeeded && id) {
      queue.liveArrays.add(id);
      return id;
    }
    if (!hasJobs || !QUEUE_IS_FULL.test(answer.complaint)) {
      throw new InputError(
        `Slurm refused ${counted(batches.length, 'job')} of the step ${stage.name} (${answer.complaint}). ` +
          'If they are too many, raise "batch" under its resources.',
      );
    }
    hasJobs = (await queue.liveJobs()).length > 0;
  }
}

function fateOf(batch: Batch, arrayId: string, queue: SlurmQueue): Fate {
  const id = `${arrayId}_${batch.index}`;
  // Tasks that were cancelled before they started have no entries of their own.
  const state = queue.seen.get(id)?.state.replace('PENDING', 'CANCELLED') ?? 'CANCELLED';
  const advice = ADVICE[state] ?? 'Check that the nodes see this folder, Node and Fringeworks.';
  const account = `Slurm's job ${id} ended as ${state}. ${advice}`;
  return { batch, account, isFinal: state in ADVICE };
}

export const slurm = backEndOn({
  name: 'slurm',
  check,
  async awaitEarlier({ graph, job }) {
    const queue = new SlurmQueue(graph, job);
    await queue.cancellingOnFailure(async () => {
      const { length } = await queue.liveJobs();
      if (length === 0) return;
      job.warn(`Waiting for ${counted(length, 'job')} of an earlier run, named ${queue.jobName}.`);
      await queue.drain();
    });
  },
  async runOnce(submission, folder) {
    const queue = new SlurmQueue(submission.graph, submission.job);
    const scripts = writeJobScripts(submission, folder, await largestArray(submission));
    const ids = new Map<JobScript, string>();
    await queue.cancellingOnFailure(async () => {
      for (const script of scripts)
        ids.set(script, await submit(script, ids, queue, submission.job));
      await queue.drain();
    });
    return [...ids].flatMap(([{ batches }, id]) =>
      batches.map((batch) => fateOf(batch, id, queue)),
    );
  },
});
