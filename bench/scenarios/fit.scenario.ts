import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { optimise } from '../../main/science/inference/optimise.ts';
import { closureCovariance, closuresOf, varianceOf } from '../../main/science/vlbi/closures.ts';
import { thetaAt } from '../../main/tasks/sampling/sampling-run.ts';
import { openProblem, type VlbiProblem } from '../../main/tasks/vlbi/problem.ts';
import { realData } from '../real-data.ts';
import type { Comparison, Scenario } from '../scenario.ts';
import { timePeer, timeScript } from '../timing.ts';

/** peers/fit_numpyro.py has the same priors and visibilities. */
const MODEL = `
parameters:
  diameterUas: { prior: { uniform: [20, 80] }, unit: uas }
  widthUas: { prior: { uniform: [1, 40] }, unit: uas }
  betaReal: { prior: { uniform: [-0.5, 0.5] }, count: 4 }
  betaImaginary: { prior: { uniform: [-0.5, 0.5] }, count: 4 }
  gaussianFlux: { prior: { uniform: [0, 3] } }
  gaussianFwhmUas: { prior: { uniform: [10, 200] }, unit: uas }
sky:
  - kind: m-ring
    diameter: diameterUas
    real: betaReal
    imaginary: betaImaginary
    modifiers: [{ kind: smooth, fwhm: widthUas }]
  - kind: gaussian
    fwhm: gaussianFwhmUas
    modifiers: [{ kind: scale, flux: gaussianFlux }]
data:
  products: [closurePhases, logClosureAmplitudes]
  average: scan
  uvMin: 0.1 Glambda
  minSnr: 3
  noiseFraction: 2%
`;

const SETTINGS = { chains: 4, warmup: 500, draws: 1000, targetAcceptance: 0.8 };

/** The closures, and the peak that both sides' chains start from. */
function peerInput(problem: VlbiProblem): object {
  const { observation, posterior } = problem;
  const [closurePhases, logClosureAmplitudes] = (
    ['closurePhases', 'logClosureAmplitudes'] as const
  ).map((kind) => {
    const sets = closuresOf(observation, kind).filter((set) => set.length > 0);
    return {
      closures: sets.flat(),
      covariances: sets.map((set) => closureCovariance(observation, set)),
    };
  });
  const peak = thetaAt(problem, optimise(posterior, { starts: 64 })[0].x);
  return {
    ...{ ...SETTINGS, closurePhases, logClosureAmplitudes },
    uv: observation.measurements.map(({ u, v }) => [u, v]),
    variances: observation.measurements.map(varianceOf),
    peak: [...peak],
    peakChi2: problem.chiSquared(peak).products.reduce((sum, { chi2 }) => sum + chi2, 0),
  };
}

/** The greatest difference in a mean or a standard deviation, in units of the deviation. */
function posteriorDifference(ours: string, theirs: string): number {
  const [a, b] = [ours, theirs].map(
    (path) => JSON.parse(readFileSync(path, 'utf8')) as { mean: number; sd: number }[],
  );
  return Math.max(
    ...b.flatMap(({ mean, sd }, k) => [
      Math.abs(a[k].mean - mean) / sd,
      Math.abs(a[k].sd - sd) / sd,
    ]),
  );
}

function comparisonOn(day: string, folder: string): Comparison {
  const [model, input, ours, theirs] = ['ring.yaml', 'input.json', 'ours.json', 'theirs.json'].map(
    (name) => join(folder, name),
  );
  const data = [realData('vlbi', `SR1_M87_2017_${day}_lo_hops_netcal_StokesI.uvfits`)];
  writeFileSync(model, MODEL);
  const parameters = { model, data, output: join(folder, 'ring'), ...SETTINGS };
  return {
    name: `NUTS on the closures of day ${day}, warm-up included, for each 1,000 effective samples of the slowest parameter`,
    peer: 'NumPyro',
    target: 2,
    goal: 10,
    memoryCapBytes: 500e6,
    // Two means with 1,000 effective samples each differ by 0.045, and this is the worst of 24.
    // Each side pools the draws of all its runs.
    tolerance: 0.2,
    ours: (runs) => timeScript('probes/fit.ts', [JSON.stringify(parameters), ours], runs),
    theirs(runs) {
      writeFileSync(
        input,
        JSON.stringify(peerInput(openProblem({ modelFile: model, dataFiles: data }))),
      );
      return timePeer('fit_numpyro.py', [input, theirs], runs);
    },
    disagreement: () => posteriorDifference(ours, theirs),
  };
}

const scenario: Scenario = (folder) => ['096', '101'].map((day) => comparisonOn(day, folder));

export default scenario;
