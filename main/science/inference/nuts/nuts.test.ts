import { expect, test } from 'vitest';
import { arrayOf } from '../../transforms/aggregates.ts';
import { exp, real } from '../../transforms/scalars.ts';
import { posteriorOf, transformedDensity } from '../posterior.ts';
import { layOut } from '../prior-layout.ts';
import { priorRecord } from '../priors/prior.ts';
import { beta, uniformAngle } from '../priors/scalars.ts';
import { summarise, type ParameterSummary } from '../summary.ts';
import { correlatedGaussian } from '../testing/densities.ts';
import { chainStepper, NUTS_DEFAULTS, startChain, type ChainState } from './chain.ts';
import { sampleNuts, type NutsResult } from './sample.ts';

/** Within four Monte Carlo errors, that of the deviation taken as twice a Gaussian's. */
function expectMoments(found: ParameterSummary, mean: number, sd: number) {
  expect(Math.abs(found.mean - mean)).toBeLessThan((4 * sd) / Math.sqrt(found.ess));
  expect(Math.abs(found.sd / sd - 1)).toBeLessThan((4 * 2) / Math.sqrt(2 * found.essTail));
  expect(found.rhat).toBeLessThan(1.02);
}

const meanSteps = ({ statistics }: NutsResult) =>
  statistics.flat().reduce((sum, { leapfrogSteps }) => sum + leapfrogSteps, 0) /
  statistics.flat().length;

test.each([
  ['dense', 0.999, 8],
  ['diagonal', 0.5, 16],
] as const)('a %s metric learns scales from 0.001 to 100', (metric, correlation, mostSteps) => {
  const deviations = [0.001, 0.1, 1, 100];
  const result = sampleNuts(correlatedGaussian(deviations, correlation), {
    metric,
    warmup: 300,
    draws: 600,
  });
  Object.values(summarise(arrayOf(real, 4), result.points)).forEach((found, k) =>
    expectMoments(found, 0, deviations[k]),
  );
  expect(result.divergences).toBe(0);
  expect(meanSteps(result)).toBeLessThan(mostSteps);
});

test('a transformed density gains its Jacobian', () => {
  const density = transformedDensity(exp, ([y], gradient) => {
    gradient![0] = 2 / y - 1;
    return 2 * Math.log(y) - y;
  });
  expectMoments(summarise(exp, sampleNuts(density).points)[''], 3, Math.sqrt(3));
});

test('chains cross the join of an angle, and a free angle does not lengthen trajectories', () => {
  const prior = priorRecord({ held: uniformAngle(), free: uniformAngle(), share: beta(2, 2) });
  const posterior = posteriorOf(layOut(prior), ([held, , share], gradient) => {
    gradient?.set([400 * Math.sin(held), 0, 7 / share - 3 / (1 - share)]);
    return -400 * Math.cos(held) + 7 * Math.log(share) + 3 * Math.log(1 - share);
  });
  const result = sampleNuts(posterior, { start: [3, 0, 0], warmup: 300, draws: 600 });
  const { held, free, share } = summarise(prior.transform, result.points);
  expectMoments({ ...held, mean: Math.abs(held.mean) }, Math.PI, 1 / 20);
  expect(free.sd).toBeCloseTo(Math.PI / Math.sqrt(3), 1);
  expectMoments(share, 9 / 14, Math.sqrt(45 / (14 ** 2 * 15)));
  expect(meanSteps(result)).toBeLessThan(12);
});

test('a cliff is reported as divergences, and is never crossed', () => {
  const evaluate = ([x]: Float64Array, gradient: Float64Array) => {
    gradient[0] = -x;
    return x < 1 ? (-x * x) / 2 : NaN;
  };
  const { divergences, points } = sampleNuts({ dimension: 1, evaluate }, { chains: 1, draws: 200 });
  expect(divergences).toBeGreaterThan(0);
  expect(points[0].every(([x]) => x < 1)).toBe(true);
});

test('a chain that goes through JSON at every transition makes the same draws', () => {
  const density = { ...correlatedGaussian([0.1, 2], 0.8), periodic: [0] };
  const settings = { ...NUTS_DEFAULTS, warmup: 60, draws: 10 };
  let state = startChain(density, new Float64Array(2), 0, 0);
  while (state.iteration < 70) {
    chainStepper(density, settings, state)();
    state = JSON.parse(JSON.stringify(state)) as ChainState;
  }
  expect(state.place.slice(0, 2)).toEqual([
    ...sampleNuts(density, { ...settings, chains: 1 }).points[0][9],
  ]);
});
