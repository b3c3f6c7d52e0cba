import { z } from 'zod';
import {
  countUnflagged,
  gainsOnDataAxes,
  withDegeneracies,
  withReference,
} from '../science/calibration/absolute/gains.ts';
import { degenerateLattice } from '../science/calibration/absolute/lattice.ts';
import { bandOf } from '../science/calibration/absolute/solve.ts';
import { comparer } from '../science/calibration/model/comparison.ts';
import { type Target, targetOf } from '../science/calibration/model/part.ts';
import { rankReferences } from '../science/calibration/model/reference.ts';
import { SIDEREAL_RATE } from '../science/calibration/model/times.ts';
import { HOUR_ANGLE } from '../science/constants.ts';
import { withGains } from '../science/gains/apply.ts';
import type { GainDataset } from '../science/gains/dataset.ts';
import { median } from '../science/numerics/medians.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import { pickSamples } from '../science/visibilities/view.ts';
import { toOrdinaryWindows } from '../science/visibilities/windows.ts';
import { fitDegeneracies, solveDegeneracies } from './calibration/absolute-fit.ts';
import {
  type AbscalResult,
  delayGradientFinder,
  reportAbscal,
} from './calibration/absolute-result.ts';
import {
  exclusionsOf,
  isFailure,
  judgeIntegrations,
  warnOfVerdicts,
} from './calibration/absolute-verdicts.ts';
import { blaming, gainMatchingParameters, openGainInputs } from './calibration/gain-input.ts';
import { comparisonParameters, type Model, usingModel } from './calibration/model-input.ts';
import {
  describedAs,
  figure,
  gainSaver,
  requireWritable,
  rowsToUse,
  sizedFor,
} from './calibration/solving.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { inputArguments, inputOptions, outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';

const elevation = z.number().min(-90).max(90);

const parameters = z.object({
  inputs: inputArguments('raw visibility files or folders, which are joined'),
  gains: inputOptions('their gains from redundant calibration'),
  model: inputOptions(
    'calibrated or simulated visibilities; only files that overlap in LST are read',
  ),
  output: outputOption('the absolute gains: .calfits or .calh5'),
  ...comparisonParameters,
  tolerance: z
    .number()
    .positive()
    .default(1)
    .describe('metres within which baselines are redundant'),
  flagUnmatched: z
    .boolean()
    .optional()
    .describe('write flagged gains, and do not stop, if no model overlaps'),
  failureSigma: z
    .number()
    .positive()
    .default(5)
    .describe('an integration has failed if its misfit or phase jump stands this far out'),
  leastSnr: z
    .number()
    .min(0)
    .default(3)
    .describe("or if its channels' median signal-to-noise is below this"),
  keepFailed: z.boolean().optional().describe('report failed integrations, but do not flag them'),
  convergence: z
    .number()
    .positive()
    .default(1e-6)
    .describe('stop once a phase slope moves by less, in radians'),
  maxIterations: z.int().min(1).default(100).describe('a channel that needs more is flagged'),
  ...gainMatchingParameters,
  ...knownFlagParameters,
  sunAbove: elevation
    .default(0)
    .describe('flag while the Sun is above this elevation, in degrees; 90 for never'),
  modelSunAbove: elevation
    .optional()
    .describe("the same at the model's times; by default --sun-above"),
});

type Parameters = z.output<typeof parameters>;

interface Inputs {
  target: Target;
  /** The parallel hands, with the relative gains applied. */
  data: VisibilityDataset;
  relative: GainDataset;
}

function prepare(dataset: VisibilityDataset, gains: GainDataset, given: Parameters): Inputs {
  const source = toOrdinaryWindows(dataset);
  const whole = targetOf(source.metadata);
  const relative = blaming(given.gains, () =>
    gainsOnDataAxes(gains, source.metadata, whole.integrations, given),
  );
  requireWritable(relative.metadata, given.output);
  const polarizations = Int32Array.from(relative.metadata.jones, (term) =>
    source.metadata.polarizations.indexOf(term),
  );
  const data = withGains(pickSamples(source, { polarizations }), relative);
  return { target: { ...whole, metadata: data.metadata }, data, relative };
}

async function calibrate(
  { target, data, relative }: Inputs,
  model: Model,
  given: Parameters,
  job: Job,
): Promise<{ gains: GainDataset; result: Omit<AbscalResult, 'flaggedFraction'> }> {
  const { telescope, antennas, jones, channels, times } = relative.metadata;
  const counts = countUnflagged(relative);
  const rank = (): number[] =>
    blaming(given.gains, () => {
      const coverages = jones.map(([feed], term) => ({ feed, counts: counts[term] }));
      return rankReferences(telescope, antennas, coverages, given.referenceAntenna);
    });
  rank();
  const lattices = counts.map((own) => {
    const solved = new Set(antennas.filter((_, place) => own[place] > 0));
    return blaming(given.gains, () => degenerateLattice(target.baselines, solved, given.tolerance));
  });
  const rows = blaming(given.inputs, () => rowsToUse(data.metadata.rows, given));
  const band = bandOf(channels.frequency);
  const problem = {
    ...given,
    target,
    comparer: comparer(data, model, given.weights),
    rows,
    band,
    lattices,
  };
  const fits = await fitDegeneracies(
    problem,
    sizedFor(job, rows.length * band.offsets.length * jones.length),
  );
  antennas.forEach((number, place) => {
    lattices.forEach(({ coordinates }, term) => {
      if (!fits[term].heard.has(number)) coordinates.delete(number);
      if (!coordinates.has(number)) counts[term][place] = 0;
    });
  });
  const [reference] = rank();
  const terms = fits.map(({ solutions }, term) => ({ lattice: lattices[term], solutions }));
  const exclusions = exclusionsOf(relative.metadata, model.timeJd, given);
  const polarizations = terms.map(({ lattice, solutions }, term) => {
    const delayGradientOf = delayGradientFinder(telescope, lattice, band.step);
    const gains = withDegeneracies(relative, terms);
    const integrations = judgeIntegrations(
      { gains, term, solutions, exclusions, delayGradientOf },
      given,
    );
    const solved = integrations.filter(({ status }) => status === 'solved');
    return {
      polarization: jones[term],
      degeneracies: lattice.dimensions + 2,
      chiSquared: figure(median(solved.map(({ chiSquared }) => chiSquared ?? NaN))),
      flaggedAntennas: [...antennas.filter((number) => !lattice.coordinates.has(number))],
      integrations,
    };
  });
  warnOfVerdicts(polarizations, job);
  const judged = terms.map((own, term) => ({
    ...own,
    isRejected: polarizations[term].integrations.map(({ status }) =>
      isFailure(status) ? !given.keepFailed : status !== 'solved',
    ),
  }));
  const gains = withReference(withDegeneracies(relative, judged), reference);
  return {
    gains: describedAs(gains, reference, model, 'Fixed the degeneracies'),
    result: {
      output: given.output,
      antennaCount: antennas.length,
      channelCount: band.offsets.length,
      referenceAntenna: antennas[reference],
      weights: problem.comparer.weighting,
      modelFiles: model.files,
      times: Array.from(times.timeJd, (timeJd, time) => ({
        timeJd,
        lstHours: times.lst[time] / HOUR_ANGLE,
        modelOffsetSeconds: figure(model.lstOffset[time] / SIDEREAL_RATE),
      })),
      polarizations,
    },
  };
}

export default defineTask({
  name: 'abscal',
  summary: 'Fix the degeneracies of redundant calibration against model visibilities',
  example: 'fringeworks abscal raw.uvh5 --gains omni.calfits --model models/ -o abs.calfits',
  parameters,
  blocks: { solveDegeneracies },
  run(given, job): Promise<AbscalResult> {
    const { save } = gainSaver(given.output, job);
    // Integrations under the Sun are solved and then flagged, so that they keep their values.
    return usingFlaggedInputs({ ...given, sunAbove: undefined }, job, async ({ dataset }) => {
      const opened = openGainInputs(given.gains, job);
      try {
        const inputs = prepare(dataset, opened, given);
        return await usingModel(inputs.target, given, job, async (model) => {
          const { gains, result } = await calibrate(inputs, model, given, job);
          return { ...result, flaggedFraction: save(gains) };
        });
      } finally {
        opened.close();
      }
    });
  },
  report: reportAbscal,
});
