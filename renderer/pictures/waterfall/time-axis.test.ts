import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOUR } from '../../notation/angles.ts';
import { type Range, scaleOf } from '../../plots/scales.ts';
import { ticksOf } from '../../plots/ticks.ts';
import { timeAxisOf } from './time-axis.ts';

const START = 2459000.25;

function nights(count: number, startLst: number) {
  const timeStretches = Array.from({ length: count }, (_, day): Range => [
    START + day,
    START + day + 1 / 8,
  ]);
  const timeRange: Range = [START, timeStretches[count - 1][1]];
  return { timeJd: Float64Array.of(START), startLst, timeRange, timeStretches };
}

test('LST is labelled through 24 h, at the sidereal rate', () => {
  const axis = timeAxisOf(nights(1, 22.5 * HOUR), 'lst');
  const ticks = ticksOf(axis, axis.range, 3);
  expect(ticks.map(({ label }) => label)).toEqual(['23:00', '00:00', '01:00']);
  expect(86_400 * (ticks[1].value - START)).toBeCloseTo((1.5 * 86_164.09) / 24, 2);
});

test('nights fill most of the axis, and every pixel gives its time back', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 40 }), fc.nat(1000), (count, pixel) => {
      const axis = timeAxisOf(nights(count, 0));
      const { toPixel, toValue } = scaleOf(axis.range, 0, 1000, axis);
      expect(count * toPixel(START + 1 / 8)).toBeGreaterThan(830);
      expect(toPixel(toValue(pixel))).toBeCloseTo(pixel, 4);
    }),
  );
});
