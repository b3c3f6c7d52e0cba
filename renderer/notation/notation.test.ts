import fc from 'fast-check';
import { expect, test } from 'vitest';
import { declination, DEGREE, formatHours, hourAngle } from './angles.ts';
import { duration, frequency } from './quantities.ts';
import { instant } from './times.ts';

test.each(['150 MHz', '150', '0.15ghz', '1.5e8 Hz', ' 150,0 mhz '])('"%s" is 150 MHz', (text) => {
  expect(frequency.parse(text)).toBeCloseTo(150e6, 3);
});

test.each(['', '-3', '0', '12..5', '150 m', '1,420 MHz', '1e999', 'constructor'])(
  '"%s" is no frequency',
  (text) => {
    expect(() => frequency.parse(text)).toThrow();
  },
);

test('durations take their usual units', () => {
  expect(['90', '1.5 min', '0.025h'].map(duration.parse)).toEqual([90, 90, 90]);
});

test.each(['12h30m49.4s', '12:30:49.4', '12 30 49.4', '187.705833', '187d42m21s', '12.5137222h'])(
  '"%s" is the right ascension of M87',
  (text) => {
    expect(hourAngle.parse(text) / DEGREE).toBeCloseTo(187.705833, 5);
  },
);

test('the sign of a declination covers its minutes, even under one degree', () => {
  expect(declination.parse('-30:43:17') / DEGREE).toBeCloseTo(-30.721389, 6);
  expect(declination.parse('−00°30′00″') / DEGREE).toBeCloseTo(-0.5, 12);
  for (const text of ['95', '10:60:00', 'north'])
    expect(() => declination.parse(text)).toThrow('−90°');
});

test('seconds that round up carry, and 24 h wraps', () => {
  expect(formatHours(2 * Math.PI - 1e-9)).toBe('00h00m00.0s');
});

test.each([
  '2000-01-01 12:00',
  '2000-01-01T12:00:00Z',
  '2451545',
  'JD 2451545.0',
  '51544.5',
  'mjd 51544,5',
])('"%s" is J2000', (text) => {
  expect(instant.parse(text)).toBe(2451545);
});

test.each(['2026-02-30', '2026-03-01 25:00', 'JD 51544.5', '12', '01/03/2026'])(
  '"%s" is no time',
  (text) => {
    expect(() => instant.parse(text)).toThrow('2026-03-01 22:00');
  },
);

test('what a field shows reads back as its value', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 1, noNaN: true }), (share) => {
      const [jd, dec, hertz] = [2440000 + 30000 * share, 3 * share - 1.5, 10 ** (12 * share)];
      expect(instant.parse(instant.format(jd))).toBeCloseTo(jd, 4);
      expect(declination.parse(declination.format(dec))).toBeCloseTo(dec, 5);
      expect(frequency.parse(frequency.format(hertz)) / hertz).toBeCloseTo(1, 8);
    }),
  );
});
