import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, coveredRange, sampleAt, spansOf } from './cells.ts';

const evenly = (centres: number[], width: number) =>
  spansOf(Float64Array.from(centres), new Float64Array(centres.length).fill(width));

test('a missing sample leaves a gap, and jitter does not', () => {
  const spans = evenly([0, 1.01, 2, 4], 1);
  expect([0.5, 1.505, 3, 4.4, 4.6].map((value) => sampleAt(spans, value))).toEqual([
    0, 1, -1, 3, -1,
  ]);
  expect([...cellsOf(spans, [-0.5, 4.5], 500).ofSample]).toEqual([0, 1, 2, 4]);
});

test('channels thinned evenly fill the band', () => {
  const centres = Float64Array.of(0, 16, 32);
  expect(sampleAt(evenly([...centres], 1), 9)).toBe(1);
  expect(coveredRange(centres, Float64Array.of(1, 1, 1), centres)).toEqual([-8, 40]);
});

test('a lone sample without a width can still be drawn', () => {
  expect(coveredRange(Float64Array.of(5), Float64Array.of(0), Float64Array.of(5))).toEqual([
    4.5, 5.5,
  ]);
});

test('every sample in view falls in a cell that shows, within two pixels of its place', () => {
  const steps = fc.array(fc.constantFrom(1, 1, 1, 1.1, 2, 3, 40, 900), {
    minLength: 1,
    maxLength: 300,
    size: 'max',
  });
  const share = fc.integer({ min: 0, max: 45 }).map((percent) => percent / 100);
  const property = fc.property(
    steps,
    share,
    share,
    fc.integer({ min: 1, max: 400 }),
    (gaps, left, right, pixels) => {
      let position = 0;
      const spans = evenly(
        gaps.map((gap) => (position += gap)),
        1,
      );
      const [low, high] = [spans.low[0], spans.high.at(-1)!];
      const [from, to] = [low + left * (high - low), high - right * (high - low)];
      const pixel = (to - from) / pixels;
      const { edges, first, ofSample } = cellsOf(spans, [from, to], pixels);
      const inView = [...spans.centre.keys()].filter(
        (at) => spans.high[at] > from && spans.low[at] < to,
      );
      expect([...ofSample.keys()].map((at) => at + first)).toEqual(inView);
      expect(edges.length).toBeLessThanOrEqual(2 * pixels + 2);
      const middles = Array.from({ length: pixels }, (_, at) => from + (at + 0.5) * pixel);
      ofSample.forEach((cell, at) => {
        const [start, stop] = [edges[cell], edges[cell + 1]];
        expect(middles.some((middle) => middle >= start - 1e-9 && middle < stop + 1e-9)).toBe(true);
        expect(spans.high[first + at]).toBeGreaterThan(start - 2 * pixel);
        expect(spans.low[first + at]).toBeLessThan(stop + 2 * pixel);
      });
    },
  );
  fc.assert(property, { numRuns: 200 });
});
