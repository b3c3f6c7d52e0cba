import { expect, test } from 'vitest';
import { seededRandom } from '../numerics/random.ts';
import { gaussianAtPeak } from './curvature.ts';
import { varianceOf } from './diagnostics.ts';
import { distinctPeaks, maximise, optimise } from './optimise.ts';
import { posteriorOf } from './posterior.ts';
import { layOut } from './prior-layout.ts';
import { normal } from './priors/scalars.ts';
import { correlatedGaussian } from './testing/densities.ts';

test("L-BFGS finds the end of Rosenbrock's valley in a few dozen steps", () => {
  const evaluate = ([x, y]: Float64Array, gradient: Float64Array) => {
    gradient.set([2 * (1 - x) + 400 * x * (y - x * x), -200 * (y - x * x)]);
    return -((1 - x) ** 2) - 100 * (y - x * x) ** 2;
  };
  const { x, iterations, converged } = maximise({ dimension: 2, evaluate }, [-1.2, 1]);
  expect([...x]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  expect(converged).toBe(true);
  expect(iterations).toBeLessThan(60);
});

test('many starts find both peaks, best first, around a region of NaN', () => {
  const posterior = posteriorOf(layOut(normal(1, 2)), ([x], gradient) => {
    if (gradient) gradient[0] = -400 * x * (x * x - 4);
    return x > 2.5 ? NaN : -100 * (x * x - 4) ** 2;
  });
  const peaks = distinctPeaks(posterior, optimise(posterior), 5);
  expect(peaks.map(({ x }) => 1 + 2 * x[0])).toEqual([expect.closeTo(2, 3), expect.closeTo(-2, 3)]);
  expect(peaks[0].logDensity - peaks[1].logDensity).toBeCloseTo(1, 3);
});

test('a posterior that is zero everywhere is refused', () => {
  expect(() =>
    optimise(
      posteriorOf(layOut(normal(0, 1)), () => NaN),
      { starts: 2 },
    ),
  ).toThrow('at every start');
});

test('the curvature of a Gaussian gives its deviations', () => {
  const draw = gaussianAtPeak(correlatedGaussian([0.01, 5], 0.9), new Float64Array(2))!;
  const random = seededRandom(1);
  const points = Array.from({ length: 5000 }, () => draw(random));
  [0.01, 5].forEach((sd, k) => {
    expect(Math.sqrt(varianceOf(Float64Array.from(points, (x) => x[k]))) / sd).toBeCloseTo(1, 1);
  });
});
