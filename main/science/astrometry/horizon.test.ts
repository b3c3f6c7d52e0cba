import { describe, expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { DEGREE } from '../constants.ts';
import { norm, subtract, unitVector, vectorAt } from '../numerics/vectors.ts';
import { coverageWarning } from './earth-orientation.ts';
import cases from './fixtures/horizon.json' with { type: 'json' };
import { horizonToIcrs, icrsToHorizon, observerAt } from './horizon.ts';
import { siderealTime } from './sidereal-time.ts';
import { siteFromGeodetic } from './site.ts';
import { gpsFromJd, jdFromGps } from './time.ts';

describe.each(Object.entries(cases))('%s', (name, { siteDeg, jd, sourceDeg, ...expected }) => {
  const site = siteFromGeodetic(siteDeg[0] * DEGREE, siteDeg[1] * DEGREE, siteDeg[2]);
  const source = unitVector(sourceDeg[0] * DEGREE, sourceDeg[1] * DEGREE);
  const observer = observerAt(site, jd, earthOrientation());

  test('the site is where astropy puts it', () => {
    expect(norm(subtract(site.itrf, vectorAt(expected.itrf, 0)))).toBeLessThan(1e-6);
  });

  test('a source appears where astropy sees it, and is traced back', () => {
    const seen = icrsToHorizon(observer, Float64Array.from(source));
    expect(norm(subtract(vectorAt(seen, 0), vectorAt(expected.eastNorthUp, 0)))).toBeLessThan(
      1e-11,
    );
    expect(norm(subtract(vectorAt(horizonToIcrs(observer, seen), 0), source))).toBeLessThan(1e-11);
  });

  test("the sidereal time is pyuvdata's", () => {
    expect(
      Math.abs(siderealTime(jd, site.longitude, earthOrientation()) - expected.lst),
    ).toBeLessThan(1e-11);
  });

  test('GPS seconds convert both ways', () => {
    expect(Math.abs(gpsFromJd(jd) - expected.gps)).toBeLessThan(1e-4);
    expect(Math.abs(jdFromGps(expected.gps) - jd)).toBeLessThan(1e-9);
  });
});

test('a date beyond the Earth orientation table is told what it loses', () => {
  expect(coverageWarning(earthOrientation(), 2460000, 2460001)).toBeUndefined();
  expect(coverageWarning(earthOrientation(), 2460000, 2480000)).toMatch(/known from 1962.*1\.8 s/);
});

test('an MJD given as a Julian date is recognised', () => {
  expect(() => siderealTime(60000, 0, earthOrientation())).toThrow(
    'If it is an MJD, add 2400000.5',
  );
});
