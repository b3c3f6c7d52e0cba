import { mkdirSync } from 'node:fs';
import { z } from 'zod';
import { outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { labelled } from './framework/wording.ts';
import { writeFitProducts } from './vlbi/fit-products.ts';
import { modelParameters, openModelAt } from './vlbi/model-input.ts';

export default defineTask({
  name: 'residuals',
  summary: 'Compare a model file with VLBI data, without fitting',
  example:
    'fringeworks residuals m87-ring.yaml m87.uvfits --values ring/best.csv --set widthUas=12',
  parameters: z.object({
    ...modelParameters,
    output: outputOption('a folder for the residuals, the image and any gains').optional(),
  }),
  run(parameters, job) {
    const folder = parameters.output && job.output(parameters.output);
    const { problem, theta } = openModelAt(parameters, job);
    if (folder) {
      mkdirSync(folder, { recursive: true });
      writeFitProducts(problem, theta, folder);
    }
    const logLikelihood = problem.posterior.logLikelihood(theta);
    return { ...problem.chiSquared(theta), logLikelihood, output: parameters.output ?? null };
  },
  report: ({ products, reducedChi2, output }) =>
    labelled([
      ...products.map(({ product, chi2, count }): [string, string] => [
        product,
        `χ² = ${chi2.toFixed(1)} for ${count} data`,
      ]),
      ['Reduced χ²', reducedChi2.toFixed(3)],
    ]) + (output ? `\nWrote ${output}.` : ''),
});
