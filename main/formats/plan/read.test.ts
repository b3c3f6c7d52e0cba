import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../science/errors.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { knownSources } from './known-sources.ts';
import { readPlan } from './read.ts';
import { parseTargetList } from './target-list.ts';
import { formatPlan } from './write.ts';

const HEAD = 'telescope: meerkat\nstart: 2027-03-01T16:00:00Z\nend: 2027-03-02T16:00:00Z\n';

function planOf(text: string) {
  const path = join(scratchFolder(), 'plan.yaml');
  writeFileSync(path, text);
  return readPlan(path).plan;
}

const near = (raDeg: number, decDeg: number, digits = 3) => ({
  raDeg: expect.closeTo(raDeg, digits) as number,
  decDeg: expect.closeTo(decDeg, digits) as number,
});
const PKS_1934 = near(294.85429, -63.71267);

test.each([
  'PKS 1934-63',
  'pks b1934−638',
  'J1939-6342',
  '19h39m25.03s -63d42m45.6s',
  '19 39 25.03 -63 42 45.6',
  'Field 7 19 39 25.03 −63 42 45.6',
  '3C 286 19:39:25.03 -63:42:45.6',
  'A, 294.85429, -63.71267',
  'A;294,85429;-63,71267',
  'A\t19h 39m 25s.03\t−63° 42′ 45.6″',
  '"A",19:39.41717,-63:42.76',
  'A 294d51m15.4s -63.42.45.6',
  'Source;RA (h);Dec (°)\r\nA;19,656953;-63,71267',
  'Name,RA (B1950),Dec (B1950)\nA,19:34:47.60,-63:49:37.73',
  'Flux standards\n\nname\tl\tb\nA\t332.74614\t-29.38935',
  'name,priority\n1934-638,2',
])('%j is PKS 1934-638', (text) => {
  expect(parseTargetList(text).map(({ place }) => place)).toEqual([PKS_1934]);
});

test('a column that has no effect is pointed out', () => {
  const warnings: string[] = [];
  parseTargetList('name,ra,dec,time\nA,1,2,3', 'list.csv', (message) => warnings.push(message));
  expect(warnings).toEqual([
    expect.stringContaining('list.csv, line 1: the column "time" is not used.'),
  ]);
});

test('a declination just south of the equator keeps its sign', () => {
  expect(parseTargetList('A 12:00:00 -00:30:00')[0].place).toEqual(near(180, -0.5));
});

test.each([
  ['3c273', near(187.27792, 2.05239)],
  ['Cas-A', near(350.85, 58.815)],
  ['M87', near(187.70593, 12.39112)],
  ['B0851+202', near(133.70365, 20.10851)],
  ['sgr a', near(266.41684, -29.00781)],
  ['MOON', { body: 'moon' }],
])('the name %s is known', (name, place) => {
  expect(knownSources().lookUp(name)).toEqual(place);
});

test('every built-in source is found by the name it is shown under', () => {
  const catalogue = knownSources();
  for (const { name, raDeg, decDeg } of catalogue.sources)
    expect(catalogue.lookUp(name)).toEqual({ raDeg, decDeg });
});

test.each([
  [
    'targets: [Cygnas A]',
    /line 4.*"Cygnas A" is not among the built-in names. Did you mean Cygnus A/,
  ],
  [
    'targets: [{name: A, ra: 10, dec: 95}]',
    /line 4, targets.dec: expected a declination from −90° to 90°.*found "95"/,
  ],
  ['targets: [{name: A, ra: 25h, dec: 5}]', /expected a right ascension/],
  ['targets: [{name: A, ra: "10:61:00", dec: 5}]', /expected a right ascension/],
  ['targets: [{name: Cas A, ra: 10}]', /only one coordinate/],
  ['targets: [{name: Sun, duration: 20}]', /a duration with its unit/],
  ['targets: [Sun, Sun]', /a name not used already, found "Sun"/],
  ['targets: [Sun]\nfrequency: 1.4', /line 5, frequency: expected 1 MHz to 10 THz, found "1.4"/],
  ['targets: [Sun]\nmin_elevation: 95 deg', /line 5, min_elevation: expected -90 to 90 degrees/],
  ['targets: [Sun]\ntime_zone: Mars/Olympus', /a time zone such as/],
  [
    'targets: [Sun]\nscans: [{target: Moon, start: 2027-03-01, end: 2027-03-02}]',
    /the name of a target, found "Moon"/,
  ],
])('%j gets a plain answer', (text, message) => {
  expect(() => planOf(HEAD + text)).toThrow(message);
});

test('times are read in their own zone or the plan’s, and impossible ones are refused', () => {
  const from = (start: string) =>
    planOf(
      `telescope: vla-a\ntime_zone: America/Denver\nstart: ${start}\nend: 2027-12-01\ntargets: Sun`,
    ).start;
  expect(from('2027-07-01 18:00')).toBe('2027-07-02T00:00:00Z');
  expect(from('2027-07-01T18:00+05:30')).toBe('2027-07-01T12:30:00Z');
  expect(() => from('2027-11-07 01:30')).toThrow(/twice/);
  expect(() => from('2027-03-14 02:30')).toThrow(/never/);
  expect(() => from('2027-02-30')).toThrow(/a date and time/);
  expect(() => from('2027-12-02')).toThrow(/line 4, end: expected an end after the start/);
});

test('a plan with every key is written as it was read', () => {
  const plan = planOf(`${HEAD}
title: "A: #1"
site: {latitude: "-30:43:16", longitude: 21.41 deg, height: 1050 m}
layout_frame: enu
exclude_antennas: [3, m010]
time_zone: Africa/Johannesburg
night: nautical
lst_range: 22:10 to 04:30
min_sun_distance: 0.5 rad
max_shadowed_antennas: 2
refraction: {pressure: 900 hPa, humidity: 20 %, temperature: -5 C}
frequency: 1284 MHz
integration_time: 500 ms
wanted_noise: 3 µJy/beam
sky: bright
calibrator: 3C286
targets:
  - {name: "no", body: Mars, duration: 1h30m, calibrator: none, min_elevation: 30}
  - {name: "007", ra: 1e-7, dec: -1e-7, priority: 2}
scans: [{target: 3C286, start: 2027-03-01 20:00, end: 2027-03-01 20:10}]`);
  expect(plan).toMatchObject({
    constraints: { maxSunElevationDeg: -12, lstRangeHours: [22 + 1 / 6, 4.5] },
    refraction: { humidity: 0.2 },
    frequency: 1.284e9,
    wantedNoiseJy: 3e-6,
    targets: [{ durationSeconds: 5400, calibrator: null }, { name: '007' }, { name: '3C286' }],
    scans: [{ start: '2027-03-01T18:00:00Z' }],
  });
  expect(planOf(formatPlan(plan))).toEqual(plan);
});

test('any pasted text gives targets or an InputError', () => {
  const pieces = [
    'name',
    'ra',
    'dec',
    'Sun',
    '12',
    '-5.5',
    ':',
    'h',
    'd',
    ',',
    ';',
    ' ',
    '\t',
    '\n',
    '"',
    'constructor',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 16 }), (parts) => {
      try {
        for (const { place } of parseTargetList(parts.join('')))
          expect(Object.values(place)).not.toContain(NaN);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
  );
});
