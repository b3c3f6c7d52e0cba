import { expect, test } from 'vitest';
import * as parts from './build.ts';
import * as observe from './observables.ts';
import { largestDifference } from './testing/difference.ts';

const leg = (u: number, v: number) => ({ u: [u], v: [v] });

test("a binary's closure phase has its closed form, wherever the binary is", () => {
  const binary = parts.components({ fluxes: [1, 0.5], x: [0, 1], y: [0, 0] });
  const legs = [leg(0.25, 1), leg(0.25, -3), leg(-0.5, 2)] as const;
  for (const model of [binary, parts.shift(binary, 0.3, 0.7)]) {
    // (1 + i/2)² · ½
    expect(largestDifference(observe.bispectra(model, legs), [0.375, 0.5])).toBeLessThan(1e-12);
    expect(observe.closurePhases(model, legs)[0]).toBeCloseTo(2 * Math.atan(0.5), 12);
  }
});

test("a Gaussian's log closure amplitude is a sum of squared baselines", () => {
  const legs = [leg(1, 0), leg(0, 0.5), leg(0.3, 0.4), leg(0, 0)] as const;
  const [found] = observe.logClosureAmplitudes(parts.gaussian({ fwhm: 1 }), legs);
  expect(found).toBeCloseTo(-(Math.PI ** 2) / (4 * Math.LN2), 12);
});

test('a source of one polarization shows it on any baseline', () => {
  const source = parts.polarize(parts.point(), { fraction: 0.4, evpa: Math.PI / 4, circular: 0.1 });
  const [moved, points] = [parts.shift(source, 0.1, 0.2), leg(2, 7)];
  expect(largestDifference(observe.fractionalPolarization(moved, points), [0, 0.4])).toBeLessThan(
    1e-12,
  );
  expect(observe.visibilityEvpa(moved, points)[0]).toBeCloseTo(Math.PI / 4, 12);
  const linear = observe.coherencies(source, points, 'linear').flatMap((product) => [...product]);
  expect(largestDifference(linear, [1, 0, 0.4, 0.1, 0.4, -0.1, 1, 0])).toBeLessThan(1e-12);
});

test('a model can be taken apart, and knows its size', () => {
  const [ring, point] = [parts.ring({ diameter: 4 }), parts.point()];
  const moved = parts.shift(parts.stretch(ring, 2), 3, 4);
  expect(parts.unmodified(moved)).toBe(ring);
  expect(parts.partsOf(parts.add(point, parts.convolve(moved, ring)))).toEqual([
    point,
    moved,
    ring,
  ]);
  expect(observe.radialExtent(moved)).toBe(9);
});
