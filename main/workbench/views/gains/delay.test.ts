import fc from 'fast-check';
import { expect, test } from 'vitest';
import { delayOfPhases } from './delay.ts';

const frequency = Float64Array.from({ length: 64 }, (_, channel) => 100e6 + 0.5e6 * channel);

test('any delay short of half a turn a channel is found through wraps and flags', () => {
  const flagged = fc.uniqueArray(fc.integer({ min: 0, max: 63 }), { maxLength: 25 });
  fc.assert(
    fc.property(fc.integer({ min: -990, max: 990 }), flagged, (nanoseconds, gaps) => {
      const phase = frequency.map((hertz, channel) =>
        gaps.includes(channel) ? NaN : (360e-9 * nanoseconds * hertz + 70) % 360,
      );
      expect(1e9 * delayOfPhases(frequency, phase)).toBeCloseTo(nanoseconds, 6);
    }),
  );
});

test('one channel, or none unflagged, has no delay', () => {
  expect(delayOfPhases(frequency.subarray(0, 1), [10])).toBeNaN();
  expect(delayOfPhases(frequency, new Float64Array(64).fill(NaN))).toBeNaN();
});
