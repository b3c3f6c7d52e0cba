import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { onFile } from '../formats/files/access.ts';
import { scratchBeside } from '../formats/files/staging.ts';
import { comparer } from '../science/calibration/model/comparison.ts';
import { rankReferences } from '../science/calibration/model/reference.ts';
import type { MatrixSize } from '../science/calibration/model/sums.ts';
import { HOUR_ANGLE } from '../science/constants.ts';
import type { GainDataset } from '../science/gains/dataset.ts';
import { blaming } from './calibration/gain-input.ts';
import { comparisonParameters, type Model, usingModel } from './calibration/model-input.ts';
import { fitSkyGains, type SkyProblem, solveSkyGains } from './calibration/sky-fit.ts';
import {
  simulationBlocks,
  simulationParameters,
  usingModelFiles,
} from './calibration/sky-model.ts';
import { planSkyGains, type SkyPlan } from './calibration/sky-plan.ts';
import { Diagnostics, reportSkycal, type SkycalResult } from './calibration/sky-result.ts';
import { SolutionTable } from './calibration/sky-table.ts';
import {
  describedAs,
  gainSaver,
  requireWritable,
  rowsToUse,
  sizedFor,
} from './calibration/solving.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { inputArguments, inputOptions, outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';

const parameters = z.object({
  inputs: inputArguments('visibility files or folders, which are joined'),
  model: inputOptions('model visibilities, or one sky model to simulate as twin does'),
  output: outputOption('the gains: .calfits or .calh5'),
  jones: z
    .enum(['diagonal', 'full'])
    .default('diagonal')
    .describe('a gain for each feed, or the leakage too'),
  intervalSeconds: z
    .number()
    .min(0)
    .optional()
    .describe('the length of a solution, or 0 for all the data; by default one integration'),
  intervalChannels: z
    .int()
    .min(0)
    .default(1)
    .describe('the channels in a solution, or 0 for a whole spectral window'),
  ...comparisonParameters,
  minWavelengths: z
    .number()
    .min(0)
    .optional()
    .describe('the shortest projected baseline to use, in wavelengths'),
  maxWavelengths: z.number().positive().optional().describe('the longest, in wavelengths'),
  leastBaselines: z
    .int()
    .min(1)
    .default(2)
    .describe('an antenna with fewer good baselines is flagged'),
  leastSnr: z.number().min(0).default(3).describe('a gain with a lower signal-to-noise is flagged'),
  tolerance: z
    .number()
    .positive()
    .default(0.01)
    .describe('metres within which a baseline of the model may stand in for one that it lacks'),
  convergence: z
    .number()
    .positive()
    .optional()
    .describe('stop once the gains change by a smaller share; by default 1e-9, or 1e-12 for full'),
  maxIterations: z.int().min(1).default(500).describe('for each solution'),
  ...knownFlagParameters,
  ...simulationParameters,
});

type Parameters = z.output<typeof parameters>;

/** A solve goes over its samples many times, so it counts for this many in sizing the job. */
const SWEEPS = 8;

/** Small steps can hide a large error in what only the sky's polarization fixes. */
const CONVERGENCE = { diagonal: 1e-9, full: 1e-12 };

const sizeOf = ({ jones }: Parameters): MatrixSize => (jones === 'full' ? 2 : 1);

function problemOf(plan: SkyPlan, model: Model, given: Parameters): SkyProblem {
  const { convergence = CONVERGENCE[given.jones], maxIterations, leastBaselines, leastSnr } = given;
  return {
    ...plan,
    comparer: comparer(plan.data, model, given.weights),
    rows: blaming(given.inputs, () => rowsToUse(plan.data.metadata.rows, given)),
    antennas: plan.metadata.antennas,
    jones: plan.metadata.jones,
    size: sizeOf(given),
    wavelengths: [given.minWavelengths ?? 0, given.maxWavelengths ?? Infinity],
    settings: { convergence, maxIterations, leastBaselines, leastSnr },
  };
}

async function calibrate(
  plan: SkyPlan,
  model: Model,
  table: SolutionTable,
  given: Parameters,
  job: Job,
): Promise<{ gains: GainDataset; result: Omit<SkycalResult, 'flaggedFraction'> }> {
  const { metadata, intervalOfChannel, channelIntervalCount } = plan;
  const { telescope, antennas, jones, times } = metadata;
  const problem = problemOf(plan, model, given);
  const diagnostics = table.counts.map(() => new Diagnostics(times.timeJd.length));
  await fitSkyGains(
    problem,
    {
      put(channel, time, plane, solution) {
        table.put(channel, time, plane, solution);
        diagnostics[plane].add(time, solution);
      },
      finish: (time) => table.finish(time),
    },
    sizedFor(job, SWEEPS * problem.rows.length * intervalOfChannel.length * jones.length),
  );
  const names = problem.size === 2 ? ['full'] : jones;
  const coverages = table.counts.map((counts, plane) => ({
    feed: problem.size === 2 ? 'weaker' : jones[plane][0],
    counts,
  }));
  if (coverages.every(({ counts }) => counts.every((count) => count === 0))) {
    job.warn(
      'Nothing could be solved. Check the flags, the cuts and the model, or lengthen the solution intervals.',
    );
  }
  const ranked = blaming(given.inputs, () =>
    rankReferences(telescope, antennas, coverages, given.referenceAntenna),
  );
  const referenceSubstitutions = table.referTo(ranked, job);
  return {
    gains: describedAs(table.asGains(), ranked[0], model, 'Solved'),
    result: {
      output: given.output,
      jones: given.jones,
      antennaCount: antennas.length,
      channelIntervalCount,
      referenceAntenna: antennas[ranked[0]],
      referenceSubstitutions,
      weights: problem.comparer.weighting,
      modelFiles: model.files,
      times: Array.from(times.timeJd, (timeJd, time) => ({
        timeJd,
        lstHours: times.lst[time] / HOUR_ANGLE,
        seconds: times.integrationTime[time],
      })),
      polarizations: table.counts.map((counts, plane) => {
        const fractions = counts.map(
          (count) => count / (channelIntervalCount * times.timeJd.length),
        );
        return diagnostics[plane].summarise(names[plane], antennas, fractions);
      }),
    },
  };
}

export default defineTask({
  name: 'skycal',
  summary: "Solve every antenna's gains against model visibilities or a sky model",
  example:
    'fringeworks skycal raw.uvfits --model gleam.skyh5 --interval-seconds 0 -o gains.calfits',
  parameters,
  blocks: { solveSkyGains, ...simulationBlocks },
  run(given, job): Promise<SkycalResult> {
    const { save, temporary } = gainSaver(given.output, job);
    return usingFlaggedInputs(given, job, async ({ dataset }) => {
      const plan = blaming(given.inputs, () => planSkyGains(dataset, given));
      requireWritable(plan.metadata, given.output);
      const scratch = scratchBeside(temporary);
      onFile(given.output, () => mkdirSync(scratch));
      const table = new SolutionTable(plan, sizeOf(given), join(scratch, 'solutions'));
      try {
        return await usingModelFiles(
          { ...given, precision: dataset.precision },
          join(scratch, 'model'),
          job,
          (paths, rest) =>
            usingModel(plan.target, { ...given, model: paths }, rest, async (model) => {
              const files = paths === given.model ? model.files : given.model;
              const { gains, result } = await calibrate(
                plan,
                { ...model, files },
                table,
                given,
                rest,
              );
              return { ...result, flaggedFraction: save(gains) };
            }),
        );
      } finally {
        table.close();
        rmSync(scratch, { recursive: true, force: true });
      }
    });
  },
  report: reportSkycal,
});
