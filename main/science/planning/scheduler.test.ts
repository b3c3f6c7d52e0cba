import fc from 'fast-check';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { loadObservatory } from '../../formats/presets/observatory.ts';
import { icrsToHorizon, observerAt } from '../astrometry/horizon.ts';
import { siderealTime } from '../astrometry/sidereal-time.ts';
import { itrfOffsetToEnu, type Site } from '../astrometry/site.ts';
import { sunElevation } from '../astrometry/sun.ts';
import { jdFromUnix } from '../astrometry/time.ts';
import { DEGREE, HOUR_ANGLE } from '../constants.ts';
import {
  cross,
  dot,
  norm,
  subtract,
  unitVector,
  type Vector3,
  vectorAt,
} from '../numerics/vectors.ts';
import { isoOf } from './clock.ts';
import { availabilityOf } from './constraints.ts';
import type { Planner } from './planner.ts';
import { scheduleOf } from './scheduler.ts';
import { totalSeconds } from './spans.ts';
import { dishesAt, plannerAt, star } from './testing/planners.ts';
import { checkTimeline, timedScans } from './timeline.ts';

const schedule = (planner: Planner) =>
  scheduleOf(
    planner,
    planner.plan.targets.map((_, source) => availabilityOf(planner, source)),
  );

/** By the simulator's astrometry, which shares no step with the planner's. */
function seenFrom(site: Site, { plan }: Planner, source: number, seconds: number): Vector3 {
  const { place } = plan.targets[source];
  const icrs = 'body' in place ? [] : unitVector(place.raDeg * DEGREE, place.decDeg * DEGREE);
  return vectorAt(
    icrsToHorizon(
      observerAt(site, jdFromUnix(seconds), earthOrientation()),
      Float64Array.from(icrs),
    ),
    0,
  );
}

const elevationDeg = (direction: Vector3) => Math.asin(direction[2]) / DEGREE;
const azimuthDeg = ([east, north]: Vector3) => Math.atan2(east, north) / DEGREE;

/** The two astrometries differ by hundredths of an arcsecond. */
const SLACK_DEG = 0.1 / 3600;

function brokenAt(planner: Planner, source: number, seconds: number): string[] {
  const { site, antennas } = planner.observatory.telescope;
  const given = planner.plan.constraints;
  const [jd, table] = [jdFromUnix(seconds), earthOrientation()];
  const direction = seenFrom(site, planner, source, seconds);
  const [low, high] = [
    Math.max(given.minElevationDeg ?? 0, planner.observatory.minElevationDeg),
    planner.observatory.maxElevationDeg,
  ];
  const reaching = (planner.stations ?? [planner.station])
    .map((station) => elevationDeg(seenFrom(station.site, planner, source, seconds)))
    .filter((degrees) => degrees > low - SLACK_DEG && degrees < high + SLACK_DEG);
  const distanceDeg = (body: number) =>
    Math.acos(dot(direction, planner.direction(body, seconds))) / DEGREE;
  const [from, to] = given.lstRangeHours ?? [0, 24];
  const lst = siderealTime(jd, site.longitude, table) / HOUR_ANGLE;
  const [isAfter, isBefore] = [lst > from - 1e-6, lst < to + 1e-6];
  const places = antennas.map(({ position }) => itrfOffsetToEnu(site, position));
  const shadowed = places.filter((own) =>
    places.some(
      (other) =>
        dot(subtract(other, own), direction) > 0 &&
        norm(cross(subtract(other, own), direction)) < 10 - 1e-4,
    ),
  );
  const holds = {
    elevation: reaching.length >= (planner.stations ? (given.minStations ?? 2) : 1),
    sun: distanceDeg(planner.sun) > (given.minSunDistanceDeg ?? 0) - SLACK_DEG,
    moon: distanceDeg(planner.moon) > (given.minMoonDistanceDeg ?? 0) - SLACK_DEG,
    night: sunElevation(site, jd, table) / DEGREE < (given.maxSunElevationDeg ?? 90) + SLACK_DEG,
    lst: from <= to ? isAfter && isBefore : isAfter || isBefore,
    shadowing: shadowed.length <= (given.maxShadowedAntennas ?? Infinity),
  };
  return Object.entries(holds).flatMap(([name, isMet]) =>
    isMet ? [] : [`${name} at ${isoOf(seconds)}`],
  );
}

const whole = (min: number, max: number) => fc.integer({ min, max });
const sometimes = <Value>(arbitrary: fc.Arbitrary<Value>) =>
  fc.oneof(fc.constant(undefined), fc.constant(undefined), arbitrary);

const anyPlanner = fc
  .record({
    latitude: whole(-65, 65),
    isVlbi: fc.constantFrom(false, false, false, true),
    day: whole(0, 365),
    hours: whole(6, 40),
    slew: fc.record({
      azimuthDegPerSecond: fc.constantFrom(0.1, 2),
      elevationDegPerSecond: fc.constantFrom(0.05, 1),
      settleSeconds: whole(0, 30),
    }),
    constraints: fc.record({
      minElevationDeg: whole(0, 35),
      minSunDistanceDeg: sometimes(whole(0, 60)),
      minMoonDistanceDeg: sometimes(whole(0, 60)),
      maxSunElevationDeg: sometimes(whole(-18, 0)),
      lstRangeHours: sometimes(fc.tuple(whole(0, 23), whole(0, 23))),
      maxShadowedAntennas: sometimes(whole(0, 1)),
      minStations: sometimes(whole(2, 10)),
    }),
    timing: fc.record({
      calibratorSeconds: whole(20, 300),
      calibratorEverySeconds: whole(400, 3000),
      minScanSeconds: whole(30, 900),
    }),
    targets: fc.array(
      fc.record({
        ra: whole(0, 359),
        offset: whole(-24, 24),
        priority: whole(1, 3),
        durationSeconds: whole(60, 15_000),
        isCalibrated: fc.boolean(),
      }),
      { minLength: 2, maxLength: 6 },
    ),
  })
  .map(({ latitude, isVlbi, day, hours, slew, constraints, timing, targets }) => {
    const compact = dishesAt(
      [latitude, 5 * latitude, 0],
      [
        [0, 0, 0],
        [16, 3, 0],
        [-5, 25, 1],
        [30, -20, 0],
      ],
    );
    const start = 1.7e9 + day * 86_400;
    return plannerAt(
      { ...(isVlbi ? loadObservatory('vlba') : compact), slew, maxElevationDeg: 84 },
      {
        start: isoOf(start),
        end: isoOf(start + 3600 * hours),
        constraints,
        ...timing,
        targets: targets.flatMap(({ ra, offset, isCalibrated, ...rest }, at) => {
          const dec = (isVlbi ? 30 : latitude) + offset;
          const calibrator = star(`C${at}`, (ra + 7) % 360, 0.9 * dec);
          return [
            {
              ...star(`T${at}`, ra, dec),
              ...rest,
              calibrator: isCalibrated ? calibrator.name : null,
            },
            calibrator,
          ];
        }),
      },
    );
  });

function leastSlew(
  planner: Planner,
  from: number,
  leaving: number,
  to: number,
  arriving: number,
): number {
  const { slew } = planner.observatory;
  if (!slew || from === to) return 0;
  const times = (planner.stations ?? [planner.station]).flatMap(({ site }) => {
    const [first, second] = [
      seenFrom(site, planner, from, leaving),
      seenFrom(site, planner, to, arriving),
    ];
    const turn = Math.abs(((azimuthDeg(first) - azimuthDeg(second) + 540) % 360) - 180);
    return [
      turn / slew.azimuthDegPerSecond,
      Math.abs(elevationDeg(first) - elevationDeg(second)) / slew.elevationDegPerSecond,
    ];
  });
  return slew.settleSeconds + Math.max(...times) - 0.01;
}

test('no schedule breaks a constraint, a slew or a cadence, and every missing second is explained', () => {
  let scanCount = 0;
  fc.assert(
    fc.property(anyPlanner, (planner) => {
      const { plan, span } = planner;
      const { scans, shortfalls } = schedule(planner);
      const timed = timedScans(planner, scans);
      scanCount += timed.length;
      timed.forEach(({ source, start, end }, at) => {
        const times = Array.from(
          { length: Math.ceil((end - start) / 60) },
          (_, step) => start + 60 * step,
        );
        expect([...times, end].flatMap((time) => brokenAt(planner, source, time))).toEqual([]);
        expect(start >= span.start && end <= span.end).toBe(true);
        const last = timed[at - 1];
        if (at > 0)
          expect(start - last.end).toBeGreaterThanOrEqual(
            leastSlew(planner, last.source, last.end, source, start),
          );
        const { calibrator, durationSeconds } = plan.targets[source];
        expect(end - start).toBeGreaterThanOrEqual(
          durationSeconds ? Math.min(durationSeconds, plan.minScanSeconds) : plan.calibratorSeconds,
        );
        if (!calibrator) return;
        const own = timed.filter((scan) => scan.source === source + 1);
        const opened = Math.max(...own.map((scan) => scan.end).filter((time) => time <= start));
        const closed = Math.min(...own.map((scan) => scan.start).filter((time) => time >= end));
        expect(closed - opened).toBeLessThanOrEqual(plan.calibratorEverySeconds);
      });
      plan.targets.forEach(({ name, durationSeconds = 0 }, source) => {
        const given = totalSeconds(timed.filter((scan) => scan.source === source));
        const reasons = shortfalls
          .filter(({ target }) => target === name)
          .map(({ reason }) => reason);
        expect(reasons).toEqual(
          given < durationSeconds ? [expect.stringMatching(/\w\.$|°\.$/)] : [],
        );
      });
      expect(checkTimeline(planner, scans)).toEqual([]);
    }),
    { numRuns: 40 },
  );
  expect(scanCount).toBeGreaterThan(200);
});

const MEERKAT = loadObservatory('meerkat');

test('the higher priority is served in full, and the other is told who took its time', () => {
  const targets = [
    { ...star('Second', 150, -30), priority: 2, durationSeconds: 7 * 3600 },
    { ...star('First', 151, -30), durationSeconds: 6 * 3600 },
  ];
  const { scans, shortfalls } = schedule(plannerAt(MEERKAT, { targets }));
  const first = scans.filter(({ target }) => target === 'First');
  expect(first.map(({ start, end }) => Date.parse(end) - Date.parse(start))).toEqual([6 * 3600e3]);
  expect(shortfalls).toMatchObject([
    { target: 'Second', reason: 'The rest of its time went to First.' },
  ]);
});

test('a timeline made by hand has each of its faults named', () => {
  const scan = (target: string, start: string, end: string) => ({
    target,
    start: `2024-03-01T${start}Z`,
    end: `2024-03-01T${end}Z`,
  });
  const scans = [
    scan('Field', '20:02:05', '20:50:00'),
    scan('Gain', '20:00:00', '20:02:00'),
    scan('Gain', '20:49:00', '20:52:00'),
    scan('Gain', '16:00:00', '16:02:00'),
    scan('Field', '15:00:00', '15:30:00'),
  ];
  const targets = [star('Field', 150, -30), star('Gain', 160, -35)];
  const { violations } = schedule(plannerAt(MEERKAT, { targets, calibrator: 'Gain', scans }));
  expect(violations.map(({ scan: at, kind }) => `${at} ${kind}`)).toEqual([
    '4 outside-plan',
    '4 calibrator',
    '3 constraint',
    '0 slew',
    '0 calibrator',
    '2 overlap',
  ]);
});

test('a target is split between calibrations into scans of one length', () => {
  const targets = [{ ...star('Field', 150, -30), durationSeconds: 3600 }, star('Gain', 160, -35)];
  const planner = plannerAt(MEERKAT, { targets, calibrator: 'Gain', calibratorEverySeconds: 1200 });
  const scans = timedScans(planner, schedule(planner).scans).filter(({ source }) => source === 0);
  expect(scans.map(({ start, end }) => end - start)).toEqual([900, 900, 900, 900]);
});
