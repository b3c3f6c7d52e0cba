// Whether intervals can be trusted: draws rings from a prior, observes each with a real file's
// baselines and noise, fits it, and counts how often the intervals hold the truth.
//
// node scripts/checks/coverage.ts DATA.uvfits [TRIALS]

import { parseModelFile } from '../../main/formats/model-file/read.ts';
import { sampleNuts } from '../../main/science/inference/nuts/sample.ts';
import { optimise } from '../../main/science/inference/optimise.ts';
import { summariseParameter } from '../../main/science/inference/summary.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import type { FitModel } from '../../main/science/vlbi/fitting/description.ts';
import { simulateObservation } from '../../main/science/vlbi/fitting/diagnostics.ts';
import type { VlbiFit } from '../../main/science/vlbi/fitting/fit.ts';
import { readObservation } from '../../main/tasks/vlbi/observations.ts';
import { bindFitModel } from '../../main/tasks/vlbi/problem.ts';

const MODEL = `
parameters:
  diameterUas: { prior: { uniform: [35, 50] }, unit: uas }
  widthUas: { prior: { uniform: [5, 20] }, unit: uas }
  asymmetry: { prior: { uniform: [0.15, 0.45] }, count: 1 }
  angleDeg: { prior: { uniformAngle: [0, 360] }, count: 1, unit: deg }
  gaussianFlux: { prior: { uniform: [0.1, 0.6] } }
  gaussianFwhmUas: { prior: { uniform: [30, 70] }, unit: uas }
sky:
  - kind: polar-m-ring
    diameter: diameterUas
    amplitudes: asymmetry
    phases: angleDeg
    modifiers: [{ kind: smooth, fwhm: widthUas }, { kind: scale, flux: 0.5 }]
  - kind: gaussian
    fwhm: gaussianFwhmUas
    modifiers: [{ kind: scale, flux: gaussianFlux }]
data: { products: [visibilities], average: scan, uvMin: 0.1 Glambda }
`;

/** The first likelihood is exact. The closures' is right only where the signal is well above the noise. */
const CHOICES: FitModel['data'][] = [
  { products: ['visibilities'] },
  { products: ['closurePhases', 'logClosureAmplitudes'], minSnr: 3 },
];

const LEVELS = { interval68: 0.68, interval95: 0.95 } as const;

/** The share of the parameters that each kind of interval holds. */
function sharesHeld(
  { posterior }: VlbiFit,
  truth: Float64Array,
  seed: number,
): Record<keyof typeof LEVELS, number> {
  const { prior } = posterior;
  const [peak] = optimise(posterior, { starts: 24, seed });
  const { points } = sampleNuts(posterior, {
    start: peak.x,
    chains: 1,
    warmup: 200,
    draws: 600,
    seed,
  });
  const thetas = points[0].map((x) => {
    const theta = new Float64Array(prior.size);
    prior.fromFlat(x, theta);
    return theta;
  });
  const shares = { interval68: 0, interval95: 0 };
  prior.slots.forEach(({ wraps }, slot) => {
    const summary = summariseParameter([thetas.map((theta) => theta[slot])], wraps);
    const turn = wraps ? wraps.upper - wraps.lower : 0;
    const values = [-turn, 0, turn].map((offset) => truth[slot] + offset);
    for (const level of ['interval68', 'interval95'] as const) {
      const [low, high] = summary[level];
      if (values.some((value) => value >= low && value <= high)) shares[level] += 1 / prior.size;
    }
  });
  return shares;
}

const [dataFile, trials = '100'] = process.argv.slice(2);
const { model } = parseModelFile(MODEL, 'The model');
const template = bindFitModel(model, readObservation([dataFile], {}));

for (const data of CHOICES) {
  const results = Array.from({ length: Number(trials) }, (_, trial) => {
    const random = seededRandom(trial);
    const truth = template.posterior.prior.draw(random);
    return sharesHeld(
      bindFitModel({ ...model, data }, simulateObservation(template, truth, random)),
      truth,
      trial,
    );
  });
  for (const level of ['interval68', 'interval95'] as const) {
    const shares = results.map((result) => result[level]);
    const mean = shares.reduce((sum, share) => sum + share) / shares.length;
    const error = Math.hypot(...shares.map((share) => share - mean)) / shares.length;
    const holds = Math.abs(mean - LEVELS[level]) < 3 * error;
    if (!holds) process.exitCode = 1;
    console.log(
      `${data.products.join(' and ')}: ${100 * LEVELS[level]} % intervals hold the truth ${(100 * mean).toFixed(1)} ± ${(100 * error).toFixed(1)} % of the time${holds ? '' : ' (MISSED)'}`,
    );
  }
}
