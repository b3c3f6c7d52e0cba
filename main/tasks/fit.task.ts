import { z } from 'zod';
import type { RunManifest } from '../formats/samples/run.ts';
import { inputArgument, outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { imageBlock } from './sampling/images.ts';
import { NESTED_STATISTICS, nestedBlock, sampleByNesting } from './sampling/nested.ts';
import { NUTS_STATISTICS, nutsBlock, sampleByNuts } from './sampling/nuts.ts';
import { optimiseOnly } from './sampling/peak.ts';
import { writeProducts } from './sampling/products.ts';
import { reportFit } from './sampling/report.ts';
import { digestOf, openRunFolder } from './sampling/run-folder.ts';
import { thetaAt } from './sampling/sampling-run.ts';
import { climbBlock } from './sampling/search.ts';
import {
  samplingParameters,
  samplingSettingsOf,
  type SamplingSettings,
} from './sampling/settings.ts';
import { ticketFor, type ProblemTicket } from './sampling/shared-problem.ts';
import { summariseFit } from './sampling/summary.ts';
import { dataArguments } from './vlbi/observations.ts';
import { openProblem, type VlbiProblem } from './vlbi/problem.ts';

const METHODS = {
  optimise: { statistics: [], sample: optimiseOnly },
  nuts: { statistics: NUTS_STATISTICS, sample: sampleByNuts },
  nested: { statistics: NESTED_STATISTICS, sample: sampleByNesting },
};

function manifestOf(
  problem: VlbiProblem,
  ticket: ProblemTicket,
  settings: SamplingSettings,
): RunManifest {
  const { sampler, chains, draws } = settings;
  const { prior } = problem.posterior;
  const derived = Object.keys(problem.derived(thetaAt(problem, new Float64Array(prior.dimension))));
  return {
    format: 'fringeworks-samples',
    version: 1,
    fingerprint: digestOf([ticket.fingerprint, Object.entries(settings).sort()]),
    ...{ sampler, chains, warmup: sampler === 'nuts' ? settings.warmup : 0, draws },
    statistics: [...METHODS[sampler].statistics],
    parameters: [...prior.slots, ...derived.map((name) => ({ name }))],
    headline: [...problem.headline, ...derived],
  };
}

export default defineTask({
  name: 'fit',
  summary: 'Fit a source model to VLBI data, and sample its posterior',
  example: 'fringeworks fit m87-ring.yaml m87.uvfits -o ring --sampler nuts --seed 1',
  parameters: z.object({
    model: inputArgument('a model file (.yaml)'),
    data: dataArguments,
    output: outputOption('a folder for the samples and results; a fit stopped there is resumed'),
    ...samplingParameters,
  }),
  blocks: { climbBlock, nutsBlock, nestedBlock, imageBlock },
  async run({ model, data, output, ...given }, outerJob) {
    const warnings: string[] = [];
    function warn(message: string): void {
      warnings.push(message);
      outerJob.warn(message);
    }
    const job = { ...outerJob, warn };
    const files = { modelFile: model, dataFiles: data };
    const problem = openProblem(files, warn);
    for (const input of problem.inputs) job.addInput(input);
    const settings = samplingSettingsOf(given, problem, model);
    const ticket = ticketFor(problem, files);
    const inputs = [model, ...data, ...problem.inputs];
    const folder = openRunFolder(output, manifestOf(problem, ticket, settings), inputs, job);
    const run = { problem, ticket, settings, folder, job };
    const outcome = await METHODS[settings.sampler].sample(run);
    const summary = await writeProducts(run, outcome.best, {
      ...summariseFit(run, outcome),
      warnings,
    });
    return { output, resumed: folder.isResumed, ...summary };
  },
  report: reportFit,
});
