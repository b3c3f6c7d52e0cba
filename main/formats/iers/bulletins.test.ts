import { expect, test } from 'vitest';
import { earthOrientationAt } from '../../science/astrometry/earth-orientation.ts';
import { ARCSECOND } from '../../science/constants.ts';
import { mergeTables, parseBulletin } from './bulletins.ts';

const C04 = `# YR  MM  DD  HH       MJD        x(")        y(")  UT1-UTC(s)
2016  12  31   0  57753.00    0.080000    0.260000  -0.4000000
2017   1   1   0  57754.00    0.082000    0.262000   0.5900000
`;
const FINALS = `17 1 1 57754.00 I  0.090000 0.000030  0.270000 0.000030  I 0.5800000 0.0000100
17 1 2 57755.00 P  0.091000 0.000030  0.271000 0.000030  P-0.5790000 0.0000100
17 1 3 57756.00
`;

test('the final series is preferred, and the predictions continue it', () => {
  const table = mergeTables(parseBulletin(C04, 'c04'), parseBulletin(FINALS, 'finals'));
  expect(table.firstMjd).toBe(57753);
  expect([...table.ut1MinusUtc]).toEqual([-0.4, 0.59, -0.579]);
  expect(table.poleY[2] / ARCSECOND).toBeCloseTo(0.271, 12);
});

test('a leap second is a step at midnight, not a ramp through the day', () => {
  const noon = earthOrientationAt(parseBulletin(C04, 'c04'), 2457754.0);
  expect(noon.ut1MinusUtc).toBeCloseTo(-0.405, 12);
  expect(noon.poleX / ARCSECOND).toBeCloseTo(0.081, 12);
});

test('a skipped day and a stray line are placed', () => {
  expect(() => parseBulletin(C04.replace('57754', '57756'), 'c04')).toThrow(
    'c04, line 3: expected MJD 57754',
  );
  expect(() => parseBulletin('<html>', 'page')).toThrow('page, line 1: expected a day');
});
