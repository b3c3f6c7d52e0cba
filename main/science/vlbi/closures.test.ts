import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { seededRandom } from '../numerics/random.ts';
import { nearestTurn } from '../numerics/turns.ts';
import { type Closure, closuresOf } from './closures.ts';
import { closureProduct } from './likelihoods/closure-products.ts';
import { amplitudeOf, phaseOf, polarSample } from './observation.ts';
import { everyPair, randomObservation } from './testing/observations.ts';

const KINDS = ['closurePhases', 'logClosureAmplitudes'] as const;

function rankOf(closures: Closure[], baselineCount: number) {
  if (closures.length === 0) return 0;
  const design = Matrix.zeros(closures.length, baselineCount);
  closures.forEach(({ legs, signs }, row) =>
    legs.forEach((leg, side) => design.set(row, leg, signs[side])),
  );
  const { diagonal } = new SingularValueDecomposition(design, { autoTranspose: true });
  return diagonal.filter((value) => value > 1e-8).length;
}

test.each([4, 5, 9])('%i stations have (N − 1)(N − 2)/2 phases and N(N − 3)/2 amplitudes', (n) => {
  const observation = randomObservation(everyPair(n));
  const counts = KINDS.map((kind) => closuresOf(observation, kind).flat().length);
  expect(counts).toEqual([((n - 1) * (n - 2)) / 2, (n * (n - 3)) / 2]);
});

test('with baselines missing, the minimal set is independent and spans every closure', () => {
  const arrays = fc.subarray(everyPair(7), { minLength: 6 });
  fc.assert(
    fc.property(arrays, fc.constantFrom(...KINDS), fc.nat(), (pairs, kind, seed) => {
      const observation = randomObservation(pairs, [0], seed);
      const minimal = closuresOf(observation, kind).flat();
      const all = closuresOf(observation, kind, { set: 'all' }).flat();
      expect(rankOf(minimal, pairs.length)).toBe(minimal.length);
      expect(rankOf(all, pairs.length)).toBe(minimal.length);
    }),
    { numRuns: 60 },
  );
});

test.each(KINDS)('%s are blind to station gains', (kind) => {
  const observation = randomObservation(everyPair(5));
  const measurements = observation.measurements.map((one) => {
    const { station1: a, station2: b, intensity } = one;
    const size = (1 + a) * (1 + b);
    const phase = phaseOf(intensity) + a ** 2 - b ** 2;
    return {
      ...one,
      intensity: polarSample(size * amplitudeOf(intensity), phase, size * intensity.sigma),
    };
  });
  const [before, after] = [observation, { ...observation, measurements }].map((one) =>
    closuresOf(one, kind, { set: 'all' }).flat(),
  );
  expect(before.length).toBeGreaterThan(9);
  before.forEach(({ value }, at) =>
    expect(nearestTurn(value - after[at].value)).toBeCloseTo(0, 12),
  );
});

test.each(KINDS)(
  'under thermal noise, the χ² of %s has the mean and variance of a χ² law',
  (kind) => {
    const observation = randomObservation(everyPair(6));
    const product = closureProduct(observation, kind);
    const random = seededRandom(3);
    const values = Array.from({ length: 4000 }, () => {
      const noisy = observation.measurements.flatMap(({ intensity: { real, imaginary, sigma } }) =>
        [real, imaginary].map((part) => part + sigma * random.normal()),
      );
      return product.chiSquared(Float64Array.from(noisy), new Float64Array(noisy.length));
    });
    const count = product.data.length;
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
    expect(Math.abs(mean / count - 1)).toBeLessThan(0.03);
    expect(Math.abs(variance / (2 * count) - 1)).toBeLessThan(0.1);
  },
);

test('a weak baseline among strong ones has the likelihood of a Gaussian in its amplitude', () => {
  const observation = randomObservation(everyPair(5));
  const measurements = observation.measurements.map((one, row) => ({
    ...one,
    intensity: polarSample(1, 0, row === 0 ? 0.25 : 1e-4),
  }));
  const product = closureProduct({ ...observation, measurements }, 'logClosureAmplitudes');
  for (const amplitude of [0.1, 0.5, 1.5, 2]) {
    const model = Float64Array.from(measurements.flatMap((_, row) => [row ? 1 : amplitude, 0]));
    const chiSquared = product.chiSquared(model, new Float64Array(model.length));
    expect(chiSquared).toBeCloseTo(((amplitude - 1) / 0.25) ** 2, 3);
  }
});

test('the likelihood of one triangle integrates to 1 over its phase', () => {
  const observation = randomObservation(everyPair(3));
  const product = closureProduct(observation, 'closurePhases');
  let total = 0;
  for (let step = 0; step < 2000; step++) {
    const phase = (2 * Math.PI * step) / 2000;
    const model = Float64Array.of(Math.cos(phase), Math.sin(phase), 1, 0, 1, 0);
    total += Math.exp(
      product.logNormalisation - product.chiSquared(model, new Float64Array(6)) / 2,
    );
  }
  expect((total * 2 * Math.PI) / 2000).toBeCloseTo(1, 3);
});
