import fc from 'fast-check';
import { expect, test } from 'vitest';
import { logAddExp } from '../../numerics/logarithms.ts';
import { seededRandom } from '../../numerics/random.ts';
import { posteriorOf } from '../posterior.ts';
import { layOut } from '../prior-layout.ts';
import { priorArray } from '../priors/prior.ts';
import { normal, uniform, uniformAngle } from '../priors/scalars.ts';
import { evidenceOf, resampleEqual } from './evidence.ts';
import { sampleNested, type NestedResult } from './sample.ts';

const logGaussian = (theta: Float64Array, centre: number, sd: number) =>
  theta.reduce(
    (sum, x) => sum - ((x - centre) / sd) ** 2 / 2 - Math.log(sd * Math.sqrt(2 * Math.PI)),
    0,
  );

function expectEvidence({ logEvidence, logEvidenceError }: NestedResult, expected: number) {
  expect(Math.abs(logEvidence - expected)).toBeLessThan(3 * logEvidenceError);
  expect(logEvidenceError).toBeLessThan(0.25);
}

test('a Gaussian under a Gaussian prior has its known evidence and posterior', () => {
  const posterior = posteriorOf(layOut(priorArray(normal(0, 1), 2)), (theta) =>
    logGaussian(theta, 1, 0.2),
  );
  const result = sampleNested(posterior, { livePoints: 150 });
  expectEvidence(result, logGaussian(Float64Array.of(1, 1), 0, Math.sqrt(1.04)));
  const draws = resampleEqual(result.samples, result.weights, 400, seededRandom(1));
  expect(draws.reduce((sum, [x]) => sum + x, 0) / 400).toBeCloseTo(1 / 1.04, 1);
});

test('two separate modes get their shares', () => {
  const posterior = posteriorOf(layOut(priorArray(uniform(-5, 5), 2)), (theta) =>
    logAddExp(logGaussian(theta, -2, 0.1) + Math.log(3), logGaussian(theta, 2, 0.1)),
  );
  const result = sampleNested(posterior);
  expectEvidence(result, Math.log(4 / 100));
  const share = result.weights.reduce(
    (sum, weight, k) => sum + (result.samples[k][0] < 0 ? weight : 0),
    0,
  );
  expect(Math.abs(share - 0.75)).toBeLessThan(0.1);
});

test('plateaus, forbidden regions and a peak across the join of an angle are measured', () => {
  const steps = posteriorOf(layOut(uniform(0, 1)), ([x]) => (x < 0.6 ? NaN : x < 0.9 ? 0 : 2));
  expectEvidence(sampleNested(steps), Math.log(0.3 + 0.1 * Math.exp(2)));
  const level = posteriorOf(layOut(uniform(0, 1)), () => 3);
  expect(sampleNested(level).logEvidence).toBeCloseTo(3, 12);
  const joined = posteriorOf(layOut(uniformAngle()), (theta) =>
    logGaussian(theta.map(Math.abs), Math.PI, 0.1),
  );
  expectEvidence(sampleNested(joined), -Math.log(2 * Math.PI));
});

test('over many ideal runs, merged in pairs, the stated error is the scatter about the truth', () => {
  // L = exp(−X / 0.001) has Z = 0.001, and volumes shrink by the greatest of n uniform numbers.
  const random = seededRandom(5);
  const run = () => {
    const liveCount = Array.from({ length: 300 }, (_, k) => Math.min(20, 300 - k));
    let volume = 1;
    return {
      liveCount,
      logLikelihood: liveCount.map((n) => -1000 * (volume *= random.uniform() ** (1 / n))),
    };
  };
  const pulls = Array.from({ length: 300 }, () => {
    const { logEvidence, logEvidenceError } = evidenceOf([run(), run()]);
    return (logEvidence - Math.log(0.001)) / logEvidenceError;
  });
  expect(Math.abs(pulls.reduce((sum, pull) => sum + pull, 0) / 300)).toBeLessThan(0.2);
  expect(Math.abs(Math.hypot(...pulls) / Math.sqrt(300) - 1)).toBeLessThan(0.15);
});

test('resampling takes each item within one of its share', () => {
  const weightLists = fc.array(fc.nat(20), { minLength: 1 }).filter((list) => list.some(Boolean));
  fc.assert(
    fc.property(weightLists, fc.nat(), (weights, seed) => {
      const total = weights.reduce((sum, weight) => sum + weight);
      const chosen = resampleEqual([...weights.keys()], weights, 50, seededRandom(seed));
      weights.forEach((weight, item) => {
        const count = chosen.filter((found) => found === item).length;
        expect(Math.abs(count - (50 * weight) / total)).toBeLessThan(1);
      });
    }),
  );
});
