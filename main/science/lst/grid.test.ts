import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEGREE, TURN } from '../constants.ts';
import { nearestTurn } from '../numerics/turns.ts';
import { binCountOf, binOf, centreOf, firstBinOf, isInLstRange, nightAt } from './grid.ts';

const angles = fc.oneof(
  fc.double({ min: -TURN, max: 2 * TURN, noNaN: true }),
  fc.constantFrom(0, TURN, -1e-17, TURN - 1e-15),
);

test('every LST lies within half a bin of its bin’s centre', () => {
  fc.assert(
    fc.property(angles, fc.double({ min: 0.1, max: 86400, noNaN: true }), (lst, seconds) => {
      const count = binCountOf(seconds);
      const bin = binOf(lst, count);
      expect(bin >= 0 && bin < count).toBe(true);
      expect(Math.abs(nearestTurn(lst - centreOf(bin, count)))).toBeLessThan(
        TURN / 2 / count + 1e-12,
      );
    }),
  );
});

test('a bin is in a range or in the rest of the day, never both', () => {
  fc.assert(
    fc.property(fc.nat(47), fc.nat(47), fc.nat(23), (from, to, bin) => {
      fc.pre(from !== to);
      const [a, b, lst] = [(TURN * from) / 48, (TURN * to) / 48, centreOf(bin, 24)];
      expect(isInLstRange(lst, [a, b])).toBe(!isInLstRange(lst, [b, a]));
      expect(isInLstRange(lst, [0, TURN])).toBe(true);
    }),
  );
});

test('the day is cut at its longest gap, or else at the earliest data', () => {
  expect(firstBinOf(Uint8Array.of(1, 0, 1, 0, 0, 1), 0)).toBe(5);
  expect(firstBinOf(Uint8Array.of(1, 1, 1, 1), 2)).toBe(2);
  expect(firstBinOf(Uint8Array.of(0, 0, 1, 0), 2)).toBe(2);
});

test('a night is not split at midnight or at 12 h UTC, east or west', () => {
  // Dusk and dawn on 1 to 2 March 2026 in Western Australia (UTC+8) and in California (UTC−8).
  expect([2461100.92, 2461101.42].map((jd) => nightAt(jd, 116.7 * DEGREE))).toEqual([
    2461101, 2461101,
  ]);
  expect([2461101.58, 2461102.08].map((jd) => nightAt(jd, 241.7 * DEGREE))).toEqual([
    2461101, 2461101,
  ]);
});
