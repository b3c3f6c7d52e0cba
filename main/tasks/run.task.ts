import { z } from 'zod';
import { InputError } from '../science/errors.ts';
import { inputArgument } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import type { BackEnd } from './pipelines/back-end.ts';
import { BACK_ENDS } from './pipelines/back-ends/catalogue.ts';
import { loadPipeline } from './pipelines/load.ts';
import { withLock } from './pipelines/lock.ts';
import { runElsewhere } from './pipelines/run-elsewhere.ts';
import { runHere, stepsNamed } from './pipelines/run-here.ts';
import { reportSummary, type RunSummary, summarise } from './pipelines/summary.ts';
import { settledSteps } from './watching/arrivals.ts';

async function backEndNamed(name: string): Promise<BackEnd | undefined> {
  const load = BACK_ENDS[name];
  if (load || name === 'local') return load?.();
  throw new InputError(`This version cannot run on ${name}.`);
}

export default defineTask({
  name: 'run',
  summary: 'Run a pipeline, resuming where it stopped',
  example: 'fringeworks run pipeline.yaml --dry-run',
  parameters: z.object({
    pipeline: inputArgument('the YAML file; paths in it start from its folder'),
    on: z.enum(['local', 'slurm', 'makeflow']).default('local').describe('where the steps run'),
    dryRun: z
      .boolean()
      .optional()
      .describe('list the steps that would run and the disk they need, and change nothing'),
    only: z
      .array(z.string().min(1))
      .min(1)
      .optional()
      .describe('run only these steps and what they need, such as redcal or redcal/2458098'),
    keepIntermediates: z
      .boolean()
      .optional()
      .describe('keep the outputs of intermediate steps, and make again any that were deleted'),
    settleSeconds: z
      .number()
      .min(0)
      .optional()
      .describe(
        'leave for later the steps that depend on a file changed within this many seconds, or on a new one that does not open yet',
      ),
  }),
  async run(given, job): Promise<RunSummary> {
    const graph = await loadPipeline(given.pipeline, job.warn);
    const run = {
      steps: await settledSteps(graph, stepsNamed(graph, given.only), given.settleSeconds),
      keepsIntermediates: given.keepIntermediates,
    };
    const backEnd = await backEndNamed(given.on);
    await backEnd?.check(graph);
    if (given.dryRun) return (await import('./pipelines/dry-run.ts')).dryRun(graph, run, job);
    const endings = await withLock(graph.stateFolder, job, (checkpoint) => {
      const locked = { ...job, checkpoint };
      return backEnd ? runElsewhere(graph, run, backEnd, locked) : runHere(graph, run, locked);
    });
    return summarise(graph, endings);
  },
  report: reportSummary,
  isFailure: ({ steps, plan }) => !plan && steps.failed + steps.blocked > 0,
});
