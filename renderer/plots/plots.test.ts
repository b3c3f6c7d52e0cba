import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLines } from './csv.ts';
import { confined, moved, scaleOf } from './scales.ts';
import { ticksOf, utcAxis } from './ticks.ts';

test('names stay text in a CSV, and numbers stay numbers', () => {
  const rows = [
    ['=1+1', -2],
    ['@a,"b"', 1e-9],
  ];
  expect(csvLines({ columns: ['Name', 'Flux'], rows })).toEqual([
    'Name,Flux\r\n',
    "'=1+1,-2\r\n",
    `"'@a,""b""",1e-9\r\n`,
  ]);
});

test('zooming keeps the value under the pointer where it is', () => {
  fc.assert(
    fc.property(
      fc.nat(500),
      fc.double({ min: 0.1, max: 5, noNaN: true }),
      fc.boolean(),
      (pixel, factor, log) => {
        const before = scaleOf([2, 90], 500, 0, log);
        const after = scaleOf(moved(before, factor, pixel), 500, 0, log);
        expect(after.toValue(pixel)).toBeCloseTo(before.toValue(pixel), 9);
      },
    ),
  );
});

test('a confined view slides back inside the data, and lets go when it covers them', () => {
  expect(confined([8, 12], [0, 10])).toEqual([6, 10]);
  expect(confined([-1, 12], [0, 10])).toBeUndefined();
});

test('ticks are round in the unit shown, and midnight carries the date', () => {
  const labels = (axis: Parameters<typeof ticksOf>[0]) =>
    ticksOf(axis, axis.range, 4).map(({ label }) => label);
  expect(labels({ label: '', range: [149.9e6, 150.7e6], unitSize: 1e6 })).toEqual([
    '150.0',
    '150.2',
    '150.4',
    '150.6',
  ]);
  expect(labels({ label: '', range: [5e-7, 2e-4], log: true })).toEqual(['10⁻⁶', '10⁻⁵', '10⁻⁴']);
  expect(labels(utcAxis([2451545.43, 2451545.57]))).toEqual(['23:00', '2 Jan', '01:00']);
});
