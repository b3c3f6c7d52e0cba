import { z } from 'zod';
import { seededRandom } from '../science/numerics/random.ts';
import { simulateObservation } from '../science/vlbi/fitting/diagnostics.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { modelParameters, openModelAt } from './vlbi/model-input.ts';
import { observationWriterFor } from './vlbi/observations.ts';

export default defineTask({
  name: 'simulate-vlbi',
  summary: 'Observe a model file with the baselines and noise of real data',
  example: 'fringeworks simulate-vlbi m87-ring.yaml m87.uvfits -o ring.uvfits --set diameterUas=42',
  parameters: z.object({
    ...modelParameters,
    output: outputOption('the simulated data (.uvfits, .uvh5 or .csv)'),
    draw: z.boolean().default(false).describe('draw the values not given from their priors'),
    noiseless: z.boolean().default(false).describe('add no thermal noise'),
    seed: z.int().min(0).default(0).describe('for the noise and the draw'),
  }),
  run(parameters, job) {
    const { output, draw, noiseless, seed } = parameters;
    const write = observationWriterFor(output);
    const path = job.output(output);
    // The noise floor allows for errors of calibration, and a fit adds it again.
    const { problem, theta } = openModelAt(parameters, job, {
      amend: (model) => ({ ...model, data: { ...model.data, noiseFraction: 0, noiseJy: 0 } }),
      random: draw ? seededRandom(seed, 1) : undefined,
    });
    const simulated = simulateObservation(
      problem,
      theta,
      noiseless ? undefined : seededRandom(seed),
    );
    write(simulated, path);
    const { prior } = problem.posterior;
    return {
      output,
      visibilityCount: simulated.measurements.length,
      parameters: Object.fromEntries(
        problem.headline.map((name) => [name, theta[prior.offsetOf(name)]]),
      ),
    };
  },
  report: ({ output, visibilityCount }) =>
    `Wrote ${output}: ${counted(visibilityCount, 'visibility', 'visibilities')}.`,
});
