import fc from 'fast-check';
import { expect, test } from 'vitest';
import { travelOf } from './sliders.ts';

test('a slider covers a uniform prior, and never reaches its limits', () => {
  const lowers = fc.double({ min: -1e3, max: 1e3, noNaN: true });
  const widths = fc.double({ min: 1e-4, max: 1e6, noNaN: true });
  fc.assert(
    fc.property(lowers, widths, (lower, width) => {
      const upper = lower + width;
      const { least, greatest } = travelOf({
        prior: { family: 'uniform', arguments: [lower, upper] },
      });
      expect(least).toBeGreaterThan(lower);
      expect(greatest).toBeLessThan(upper);
      expect(greatest - least).toBeGreaterThan(0.98 * width);
    }),
  );
});

test('a slider covers 99 % of a normal prior, which is 2.576 deviations each way', () => {
  const travel = travelOf({ prior: { family: 'normal', arguments: [10, 1] } });
  expect(travel).toEqual({ least: 7.43, greatest: 12.57, step: 0.01 });
});
